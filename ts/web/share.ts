import { setAddress } from "./address.js";
import { h, messageOf } from "./dom.js";
import { packJob } from "./link.js";
import { showNotice } from "./notice.js";

/** Some mail and chat programs cut longer links. */
const SAFE_LENGTH = 2000;

export async function share(standalone: Promise<string>): Promise<void> {
  try {
    setAddress({ job: await packJob(await standalone) });
  } catch (error) {
    showNotice("fault", h("span", {}, `No link was made. ${messageOf(error)}`));
    return;
  }
  const link = location.href;
  const field = h("input", { readonly: true, value: link, "aria-label": "Link to this job" });
  const remark = h("span", {}, "Copy this link, which holds the whole job.");
  const length = link.length > SAFE_LENGTH && h("span", {}, `Some programs will cut its ${link.length} characters.`);
  showNotice("info", remark, length, field);
  field.focus();
  field.select();
  // Where the clipboard is closed to the page, the link stands selected.
  await navigator.clipboard?.writeText(link).then(
    () => remark.replaceChildren("Copied. The link holds the whole job."),
    () => {},
  );
}
