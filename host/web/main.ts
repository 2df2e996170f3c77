/** The playground. It uses nothing of forkbox but the public library. */
import { byId } from "./dom.ts";
import { Editor } from "./editor.ts";
import { Desk } from "./files/desk.ts";
import { PROGRAM_NAME } from "./files/file.ts";
import { download, drawFileBar, setUpFileBar } from "./files/file-bar.ts";
import { setUpLimits } from "./limits.ts";
import { setUpDialogs } from "./notices.ts";
import { Runner } from "./run/runner.ts";
import { Screen } from "./screen.ts";
import { setUpTheme } from "./theme.ts";
import { drawToolbar, setUpToolbar } from "./toolbar.ts";
import { Inspector } from "./views/inspector.ts";

const isCompact = new URLSearchParams(location.search).has("compact");
document.documentElement.classList.toggle("compact", isCompact);

const screen = new Screen(byId("terminal"));
setUpTheme((isDark) => screen.setDark(isDark));

const desk = await Desk.open(isCompact);
const editor = new Editor(byId("editor"), (name, text) => desk.current.write(name, text));
const runner = new Runner({
  desk,
  screen,
  limits: setUpLimits(),
  mark: (found) => editor.mark(found),
  onChange: showRun,
});
const inspector = new Inspector(() => runner.session);
let isRunStale = false;
let wasDeadlocked = false;

/** Events come in thousands, and are shown in batches. */
function showRun(): void {
  if (isRunStale) return;
  isRunStale = true;
  queueMicrotask(() => {
    isRunStale = false;
    const isDeadlocked = runner.isLive && runner.session!.recording.waits.length > 0;
    if (isDeadlocked && !wasDeadlocked && inspector.view !== "outcomes")
      inspector.open("processes");
    wasDeadlocked = isDeadlocked;
    drawToolbar(runner);
    inspector.refresh();
  });
}

function showFiles(): void {
  const { active } = desk.current;
  const contents = desk.current.read(active);
  drawFileBar(desk.current);
  // The editor may be in the middle of the change that has led here.
  if (typeof contents === "string") queueMicrotask(() => editor.show(active, contents));
  runner.updateShell();
  if (!isCompact) return;
  desk.link().then(
    ({ address }) => byId("open-full").setAttribute("href", address),
    () => undefined,
  );
}

desk.onChange = showFiles;
setUpDialogs();
setUpFileBar(() => desk.current);
setUpToolbar(runner, screen, inspector);
byId("share").onclick = () => void desk.share();
byId("save-program").onclick = () => download(`${PROGRAM_NAME}.wasm`, runner.wasm!);
showFiles();
showRun();
