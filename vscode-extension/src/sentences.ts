// The sentences tried on each grammar, and asking for another.

import * as vscode from "vscode";
import { canonical } from "./editors";
import type { Target } from "./protocol";
import type { Server } from "./server";
import { inLabel } from "./text";

const HISTORY_LENGTH = 50;

interface Choice extends vscode.QuickPickItem {
  sentence?: string;
  example?: number;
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
    const isMeant = target.sentence !== undefined || found.example !== undefined;
    const complete = isMeant ? found : await this.ask(found, verb);
    if (complete?.sentence) this.remember(target.uri, complete.sentence);
    return complete;
  }

  async at(target: Target): Promise<Target> {
    const { uri, position, sentence, start, example } = target;
    if (sentence && start) return { uri, sentence, start, example };
    const found = await this.server.call("atn.parse", {
      uri,
      position,
      sentence,
      start,
      example,
      dryRun: true,
    });
    return {
      uri,
      sentence: found.sentence || sentence,
      start: found.start ?? start,
      example: found.example ?? undefined,
    };
  }

  async examples(uri: string): Promise<string[]> {
    const examples = await this.server.call("atn.examples", { uri });
    return examples.map(({ sentence }) => sentence);
  }

  /** Takes a new sentence, the one offered, an earlier one or one of the grammar's examples. */
  async ask({ uri, start, sentence: offered }: Target, verb: string): Promise<Target | undefined> {
    const history = this.history(uri);
    const examples = await this.examples(uri);
    const known = [
      ...section(
        "recent",
        history.map((text) => choice(text)),
      ),
      ...section("examples", examples.map(choice)),
    ];
    if (offered) known.unshift(...section("comment at the cursor", [choice(offered)]));
    const box = vscode.window.createQuickPick<Choice>();
    box.title = inLabel(start ? `${verb} from ${start}` : `${verb} a sentence`);
    box.placeholder = known.length > 0 ? "Type a sentence, or pick one" : "Type a sentence";
    box.ignoreFocusOut = true;
    box.items = known;
    box.onDidChangeValue((value) => {
      box.items = value.trim() ? [{ ...choice(value.trim()), alwaysShow: true }] : known;
    });
    const picked = await new Promise<Choice | undefined>((resolve) => {
      box.onDidAccept(() => {
        // The list lags behind fast typing, so the box has the last word.
        const chosen = box.value.trim() ? choice(box.value.trim()) : box.selectedItems[0];
        if (chosen) resolve(chosen);
      });
      box.onDidHide(() => resolve(undefined));
      box.show();
    });
    box.dispose();
    const { sentence, example } = picked ?? {};
    if (!sentence) return undefined;
    // An example is a whole sentence, whatever network the cursor is in.
    return { uri, sentence, example, start: examples.includes(sentence) ? undefined : start };
  }
}

function choice(sentence: string, example?: number): Choice {
  return { label: inLabel(sentence), sentence, example };
}

function section(label: string, choices: Choice[]): Choice[] {
  const heading = { label, kind: vscode.QuickPickItemKind.Separator };
  return choices.length > 0 ? [heading, ...choices] : [];
}
