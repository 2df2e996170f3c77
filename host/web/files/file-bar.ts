/** The tabs of the files, and the buttons that make and remove them. */
import { button, byId, html, redraw } from "../dom.ts";
import { ask, complain } from "../notices.ts";
import { count, messageOf, shorten } from "../words.ts";
import { EXAMPLES } from "./examples.ts";
import { type Contents, contentsOf, faultOfName, freeName } from "./file.ts";
import type { Workspace } from "./workspace.ts";

const MAX_UPLOAD_BYTES = 64 << 20;
/** A longer text is kept as bytes, for the editor would be slow with it. */
const MAX_TEXT_BYTES = 2 << 20;
const DOWNLOAD_MS = 60_000;

export function download(name: string, contents: Contents): void {
  const href = URL.createObjectURL(
    new Blob([contents as BlobPart], { type: "application/octet-stream" }),
  );
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

export function drawFileBar(workspace: Workspace): void {
  const { names, active } = workspace;
  const tabs = names.map((name) =>
    button(
      { "aria-current": name === active, "data-key": name },
      () => workspace.open(name),
      shorten(name, 32),
    ),
  );
  redraw(byId("files"), tabs);
  const contents = workspace.read(active)!;
  const isText = typeof contents === "string";
  byId("editor").hidden = !isText;
  byId("binary").hidden = isText;
  if (!isText)
    byId("binary").textContent =
      `${active} has ${count(contents.length, "byte")}, and cannot be edited here.`;
}

export function setUpFileBar(current: () => Workspace): void {
  const askForName = (title: string, agreement: string, text: string) =>
    ask({
      title,
      agreement,
      text,
      check: (name) =>
        faultOfName(name) ?? (current().has(name) ? "There is a file of that name." : undefined),
    });

  byId("new").onclick = async () => {
    const name = await askForName(
      "Name the new file",
      "Create",
      freeName("main.c", (name) => current().has(name)),
    );
    if (name) current().add(name, "");
  };
  byId("rename").onclick = async () => {
    const { active } = current();
    const name = await askForName(`Rename ${active}`, "Rename", active);
    if (name) current().rename(active, name);
  };
  byId("delete").onclick = async () => {
    const { active } = current();
    const answer = await ask({
      title: `Delete ${active}?`,
      agreement: "Delete",
      note: "This cannot be undone.",
    });
    if (answer !== undefined) current().remove(active);
  };
  byId("save").onclick = () => download(current().active, current().read(current().active)!);

  const chooser = byId<HTMLInputElement>("chooser");
  byId("upload").onclick = () => chooser.click();
  chooser.onchange = async () => {
    const faults: string[] = [];
    for (const file of chooser.files ?? []) {
      await upload(current(), file).catch((error: unknown) =>
        faults.push(`${file.name} was not added. ${messageOf(error)}`),
      );
    }
    chooser.value = "";
    if (faults.length > 0) complain("upload", faults.join(" "));
  };

  const menu = byId<HTMLSelectElement>("examples");
  menu.append(...[...EXAMPLES.keys()].map((name) => html("option", {}, name)));
  menu.onchange = () => {
    if (menu.value) openExample(current(), menu.value);
  };
  menu.onblur = () => {
    menu.value = "";
  };
}

async function upload(workspace: Workspace, file: File): Promise<void> {
  const fault = file.size > MAX_UPLOAD_BYTES ? "It is larger than 64 MiB." : faultOfName(file.name);
  if (fault) throw new Error(fault);
  const bytes = new Uint8Array(await file.arrayBuffer());
  workspace.add(file.name, bytes.length > MAX_TEXT_BYTES ? bytes : contentsOf(bytes));
}

/** Opens an example. It replaces the example that was open, if that has not been edited. */
function openExample(workspace: Workspace, name: string): void {
  const previous = workspace.active;
  const opened = workspace.add(name, EXAMPLES.get(name)!);
  if (opened !== previous && workspace.read(previous) === EXAMPLES.get(previous))
    workspace.remove(previous);
}
