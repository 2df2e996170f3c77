import { byId } from "./dom.ts";
import { recall, remember } from "./preferences.ts";

/** Follows the system until the visitor chooses. `onChange` is also called at once. */
export function setUpTheme(onChange: (isDark: boolean) => void): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  let choice = recall("theme");
  const isDark = () => (choice ? choice === "dark" : system.matches);
  const apply = () => {
    document.documentElement.dataset.theme = isDark() ? "dark" : "light";
    byId("theme").textContent = isDark() ? "Light" : "Dark";
    onChange(isDark());
  };
  system.onchange = apply;
  byId("theme").onclick = () => {
    choice = isDark() ? "light" : "dark";
    remember("theme", choice);
    apply();
  };
  apply();
}
