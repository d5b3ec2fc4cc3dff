// The way that the marker takes from one step to another.

import type { Marker } from "../src/protocol";

/** Back along the old path to where the two part, and on along the new one. */
export function route(from: Marker | undefined, to: Marker): string[] {
  const isSameLevel = from?.levels.length === to.levels.length;
  const [before, after] = [isSameLevel ? from.trail : to.trail, to.trail];
  let shared = 0;
  while (shared < before.length && before[shared] === after[shared]) shared++;
  const back = before.slice(Math.max(0, shared - 1)).reverse();
  const stops = [from?.id, ...(isSameLevel ? back : []), ...after.slice(shared), to.id];
  return stops.filter((id, index): id is string => Boolean(id) && id !== stops[index - 1]);
}
