/** The ways to take text out of the page. */
import { element } from "./dom.js";
import { showStatus } from "./panels.js";

export async function copy(text: string, name: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    showStatus(`Copied ${name}.`);
  } catch {
    showStatus(`The browser did not let the page copy ${name}. Select it and copy it yourself.`, true);
  }
}

export function download(text: string, fileName: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href, download: fileName }).click();
  URL.revokeObjectURL(href);
}
