/** Small choices that last from visit to visit. Nothing is lost if the browser does not keep them. */

type Name = "theme" | "limits" | "file" | "seed";

export function recall(name: Name): string | undefined {
  try {
    return localStorage.getItem(`forkbox.${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(name: Name, value: string): void {
  try {
    localStorage.setItem(`forkbox.${name}`, value);
  } catch {
    // The choice then lasts only for this visit.
  }
}
