// The page's one banner.
import { button, byId, type Child, fill, h } from "./dom.js";

export function clearNotice(): void {
  fill(byId("notice"));
}

export function showNotice(tone: "info" | "caution" | "fault", ...content: Child[]): void {
  fill(byId("notice"), h("div", { class: `notice ${tone}` }, ...content, button("Dismiss", clearNotice)));
}
