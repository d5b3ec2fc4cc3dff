// VS Code finds markup even in some plain strings. These keep a grammar's text as text there.

/** Notifications turn `[label](command:…)` into a link. */
export function inNotification(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}

/** Labels turn `$(name)` into an icon. */
export function inLabel(text: string): string {
  return text.replaceAll("$(", "$\u200b(");
}

/** Test output is a terminal, which obeys control characters. */
export function inTerminal(text: string): string {
  return text.replace(/\r?\n|\p{Cc}/gu, (found) => (found.endsWith("\n") ? "\r\n" : "\ufffd"));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
