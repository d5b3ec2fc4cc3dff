// The sentences tried on each grammar, and asking for another.

import * as vscode from "vscode";
import { canonical } from "./editors";
import type { Target } from "./protocol";
import type { Server } from "./server";
import { inLabel } from "./text";

const HISTORY_LENGTH = 50;

interface Choice extends vscode.QuickPickItem {
  sentence?: string;
}

export class Sentences {
  constructor(
    private readonly memory: vscode.Memento,
    private readonly server: Server,
  ) {}

  /** Newest first. */
  history(uri: string): string[] {
    return this.memory.get(`history ${canonical(uri)}`, []);
  }

  remember(uri: string, sentence: string): void {
    const history = [...new Set([sentence, ...this.history(uri)])].slice(0, HISTORY_LENGTH);
    void this.memory.update(`history ${canonical(uri)}`, history);
  }

  /** Fills in the start state and the sentence from the position, or asks for a sentence. */
  async complete(target: Target, verb: string): Promise<Target | undefined> {
    const found = await this.at(target);
    // A comment may be a sentence to try, but is more often prose, so it is only offered.
    const isMeant =
      target.sentence ?? (await this.examples(target.uri)).includes(found.sentence ?? "");
    const complete = isMeant ? found : await this.ask(found, verb);
    if (complete?.sentence) this.remember(target.uri, complete.sentence);
    return complete;
  }

  async at(target: Target): Promise<Target> {
    const { uri, position, sentence, start } = target;
    if (sentence && start) return { uri, sentence, start };
    const found = await this.server.call("atn.parse", {
      uri,
      position,
      sentence,
      start,
      dryRun: true,
    });
    return { uri, sentence: found.sentence || sentence, start: found.start ?? start };
  }

  async examples(uri: string): Promise<string[]> {
    const examples = await this.server.call("atn.examples", { uri });
    return [...new Set(examples.map(({ sentence }) => sentence))];
  }

  /** Takes a new sentence, the one offered, an earlier one or one of the grammar's examples. */
  async ask({ uri, start, sentence: offered }: Target, verb: string): Promise<Target | undefined> {
    const history = this.history(uri);
    const examples = await this.examples(uri);
    const known = [
      ...section("recent", history),
      ...section(
        "examples",
        examples.filter((text) => !history.includes(text)),
      ),
    ];
    if (offered) known.unshift(...section("comment at the cursor", [offered]));
    const box = vscode.window.createQuickPick<Choice>();
    box.title = inLabel(start ? `${verb} from ${start}` : `${verb} a sentence`);
    box.placeholder = known.length > 0 ? "Type a sentence, or pick one" : "Type a sentence";
    box.ignoreFocusOut = true;
    box.items = known;
    box.onDidChangeValue((value) => {
      box.items = value.trim() ? [{ ...choice(value.trim()), alwaysShow: true }] : known;
    });
    const sentence = await new Promise<string | undefined>((resolve) => {
      box.onDidAccept(() => {
        // The list lags behind fast typing, so the box has the last word.
        const chosen = box.value.trim() || box.selectedItems[0]?.sentence;
        if (chosen) resolve(chosen);
      });
      box.onDidHide(() => resolve(undefined));
      box.show();
    });
    box.dispose();
    if (!sentence) return undefined;
    // An example is a whole sentence, whatever network the cursor is in.
    return { uri, sentence, start: examples.includes(sentence) ? undefined : start };
  }
}

function choice(sentence: string): Choice {
  return { label: inLabel(sentence), sentence };
}

function section(label: string, sentences: string[]): Choice[] {
  const heading = { label, kind: vscode.QuickPickItemKind.Separator };
  return sentences.length > 0 ? [heading, ...sentences.map(choice)] : [];
}
