/**
 * The navigation, from docs/index.md: a section for each `##`, a group for each `###`, and a page for each item that starts with a link.
 * @param {string} index
 */
export function sectionsOf(index) {
  const sections = [];
  let items;
  for (const [, level, heading, text, page] of index.matchAll(/^(?:(###?) (.*?)\r?$|- \[(.*?)\]\((.*?\.md)\))/gm)) {
    if (page) {
      items.push({ text, link: `/${page}` });
      continue;
    }
    items = [];
    if (level === "##") sections.push({ text: heading, items });
    else sections.at(-1).items.push({ text: heading, collapsed: true, items });
  }
  return sections;
}
