// Finds a Python that can run the bundled server.

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";

/** These keep the environment, the working folder and installed packages off the import path. */
export const ISOLATED = ["-I", "-S", "-X", "utf8"];

const OLDEST_MINOR = 11;
const NAMES = ["python3", "python", "py", ...[16, 15, 14, 13, 12, 11].map((n) => `python3.${n}`)];
const PROBE = "import sys; print(*sys.version_info[:2], sys.executable)";
const PROBE_MILLISECONDS = 30_000;

export interface Search {
  setting: string;
  fromPythonExtension: () => Promise<string | undefined>;
  /** The value of PATH. */
  path: string;
  /** What a relative setting is relative to. An untrusted workspace has none. */
  folder: string | undefined;
  /** Where candidates are run: never the workspace, whose files steer version managers. */
  cwd: string;
}

export interface Finding {
  python?: string;
  /** Why the setting was passed over. */
  badSetting?: string;
}

export async function findPython(search: Search): Promise<Finding> {
  let badSetting: string | undefined;
  if (search.setting) {
    for (const program of programsNamedBy(search)) {
      const python = await probe(program, search.cwd);
      if (python) return { python };
    }
    badSetting = `The setting atn.python is "${search.setting}", which is not a Python 3.${OLDEST_MINOR} or later.`;
  }
  const chosen = await search.fromPythonExtension();
  const onPath = NAMES.flatMap((name) => lookUp(name, search.path));
  for (const program of chosen && path.isAbsolute(chosen) ? [chosen, ...onPath] : onPath) {
    const python = await probe(program, search.cwd);
    if (python) return { python, badSetting };
  }
  return { badSetting };
}

function programsNamedBy({ setting, folder, path: searchPath }: Search): string[] {
  const program = setting
    .replace(/^(~|\$\{userHome\})(?=[/\\])/, () => homedir())
    .replace(/^\$\{workspaceFolder\}/, ".");
  if (path.isAbsolute(program)) return [program];
  if (!/[/\\]/.test(program)) return lookUp(program, searchPath);
  return folder ? [path.resolve(folder, program)] : [];
}

/** Unlike the system's own search, this never looks in the working folder. */
function lookUp(name: string, searchPath: string): string[] {
  const isWindows = process.platform === "win32";
  const file = isWindows && !name.endsWith(".exe") ? `${name}.exe` : name;
  return searchPath
    .split(path.delimiter)
    .filter((folder) => path.isAbsolute(folder))
    .map((folder) => path.join(folder, file))
    .filter((program) => isWindows || existsSync(program)); // Store aliases seem not to exist
}

/** The interpreter behind a program, which may be a launcher, if it is recent enough. */
async function probe(program: string, cwd: string): Promise<string | undefined> {
  try {
    const options = { cwd, timeout: PROBE_MILLISECONDS };
    const { stdout } = await promisify(execFile)(program, [...ISOLATED, "-c", PROBE], options);
    const [, minor, executable] = /^3 (\d+) (.+)$/m.exec(stdout) ?? [];
    return Number(minor) >= OLDEST_MINOR ? executable : undefined;
  } catch {
    return undefined;
  }
}
