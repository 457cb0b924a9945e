// The job's JSON schema as lines. An object with a fixed `name` or `task` is spelt out once, under that name.

const pathOf = (path, key) => `${path}${path.endsWith(":") ? " " : "."}${key}`;

export function jobFacts({ anyOf: tasks, definitions }) {
  const facts = [];
  const spelt = new Map();

  function resolve({ $ref, allOf = [], ...own }) {
    const parts = $ref ? [definitions[$ref.split("/").at(-1)]] : allOf;
    return Object.assign({}, ...parts.map(resolve), own);
  }

  function fieldsOf({ properties = {}, required = [], additionalProperties }, path, task) {
    const fields = Object.entries(properties).flatMap(([key, field]) => [
      ...(required.includes(key) ? [] : [`${pathOf(path, key)} is optional`]),
      ...factsOf(field, pathOf(path, key), task, key),
    ]);
    return additionalProperties ? [...fields, ...factsOf(additionalProperties, pathOf(path, "*"), task)] : fields;
  }

  /** A task may have a method of its own under a name that the others use too. */
  function spell(schema, title, task) {
    const fields = fieldsOf(schema, "§:", task);
    if (!spelt.has(title)) spelt.set(title, fields.join());
    const name = spelt.get(title) === fields.join() ? title : `${title} of ${task}`;
    facts.push(...fields.map((fact) => fact.replace("§", name)));
    return name;
  }

  function factsOf(given, path, task, key) {
    const schema = resolve(given);
    const own = "default" in schema ? [`${path} defaults to ${JSON.stringify(schema.default)}`] : [];
    const inner = (part, innerPath = path) => factsOf(part, innerPath, task, key);
    const takes = (what) => `${path} takes ${what}`;
    const choices = schema.anyOf ?? schema.oneOf;
    const values = "const" in schema ? [schema.const] : schema.enum;
    const name = schema.properties?.name && resolve(schema.properties.name).const;
    if (choices) return [...own, ...choices.flatMap((choice) => inner(choice))];
    if (values) return [...own, ...values.map((value) => takes(JSON.stringify(value)))];
    if (name) return [...own, takes(spell(schema, `${key} ${name}`, task))];
    if (schema.type === "object") return [...own, ...fieldsOf(schema, path, task)];
    if (Array.isArray(schema.items))
      return [...own, ...schema.items.flatMap((item, i) => inner(item, `${path}[${i}]`))];
    if (schema.items) return [...own, ...inner(schema.items, `${path}[]`)];
    return [...own, ...[schema.type ?? "anything"].flat().map(takes)];
  }

  for (const schema of tasks.map(resolve)) {
    const task = resolve(schema.properties.task).const;
    spell(schema, `task ${task}`, task);
  }
  return facts;
}
