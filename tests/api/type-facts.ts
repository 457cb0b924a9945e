// The declared types as lines: one for each member, parameter and alternative, so that widening a type only adds lines.
import ts from "typescript";

/** The schema of jobs has their fields. */
const JOB_TYPES = ["Job", "OpenJob", "MethodChoice"];
const OPTIONS = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] };

export function typeFacts(file) {
  const program = ts.createProgram([file], OPTIONS);
  const source = program.getSourceFile(file);
  if (!source) throw new Error(`${file} is missing; run \`npm run build\``);
  const checker = program.getTypeChecker();
  const target = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(source));
  const names = new Map(exported.map((symbol) => [target(symbol), symbol.name]));
  const isOurs = ({ declarations = [] }) =>
    declarations.every((node) => !node.getSourceFile().fileName.includes("/node_modules/"));

  /** The checker forgets some aliases, and would spell out every kind of job. */
  function jobTypeOf({ valueDeclaration: declaration }) {
    const text = declaration?.type?.getText() ?? "";
    return JOB_TYPES.some((name) => new RegExp(`^(readonly )?${name}\\b`).test(text)) && text;
  }

  function memberFacts(symbol, path, isOptional) {
    const job = jobTypeOf(symbol);
    const facts = job ? [`${path} is ${job}`] : factsOf(checker.getTypeOfSymbol(symbol), path);
    return isOptional ? [`${path} is optional`, ...facts] : [`${path} is required`, ...facts];
  }

  function signatureFacts(signature, path) {
    const parameters = signature.parameters.flatMap((symbol, index) =>
      memberFacts(symbol, `${path}(${index})`, checker.isOptionalParameter(symbol.valueDeclaration)),
    );
    return [...parameters, ...factsOf(signature.getReturnType(), `${path}()`)];
  }

  function factsOf(type, path, isRoot = false) {
    const name = names.get(type.aliasSymbol) ?? names.get(type.symbol);
    if (name && !isRoot) return [`${path} is ${name}`];
    if (type.flags & ts.TypeFlags.Undefined) return [];
    if (type.isUnion()) return type.types.flatMap((part) => factsOf(part, path));
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)))
      return [`${path} is ${checker.typeToString(type)}`];
    if (checker.isTupleType(type))
      return checker.getTypeArguments(type).flatMap((item, index) => factsOf(item, `${path}[${index}]`));
    if (type.symbol && !isOurs(type.symbol) && !(type.objectFlags & ts.ObjectFlags.Mapped)) {
      const items = /Array$|^Promise$/.test(type.symbol.name) && !/\d/.test(type.symbol.name);
      const inner = items ? factsOf(checker.getTypeArguments(type)[0], `${path}<>`) : [];
      return [`${path} is ${type.symbol.name}`, ...inner];
    }
    return [
      ...type.getCallSignatures().flatMap((signature) => signatureFacts(signature, path)),
      ...type.getConstructSignatures().flatMap((signature) => signatureFacts(signature, `${path}.new`)),
      ...checker.getIndexInfosOfType(type).flatMap((index) => factsOf(index.type, `${path}.*`)),
      ...type
        .getProperties()
        .filter((symbol) => isOurs(symbol) && symbol.name !== "prototype")
        .flatMap((symbol) => memberFacts(symbol, `${path}.${symbol.name}`, symbol.flags & ts.SymbolFlags.Optional)),
    ];
  }

  return [...names].flatMap(([symbol, name]) => {
    const types = [
      symbol.flags & ts.SymbolFlags.Value && checker.getTypeOfSymbol(symbol),
      symbol.flags & ts.SymbolFlags.Type && !JOB_TYPES.includes(name) && checker.getDeclaredTypeOfSymbol(symbol),
    ];
    return [`${name} is declared`, ...types.filter(Boolean).flatMap((type) => factsOf(type, name, true))];
  });
}
