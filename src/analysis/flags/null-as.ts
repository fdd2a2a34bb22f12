import type { Flag } from "../../model/facts.js";
import type { NullAsSetting, Settings } from "../../model/settings.js";
import { isDeclaredIn } from "../../projects/declared-in.js";

/** What the project has said that a flag's absence means. A tag beats a setting. */
export function getNullAs(flag: Flag, { nullAs }: Settings, cwd: string): boolean | undefined {
  const { name, tag, position } = flag;
  const applies = ({ name: wanted = name, from }: NullAsSetting): boolean =>
    wanted === name && (from === undefined || isDeclaredIn(position.file, from, cwd));
  return tag ?? nullAs.find(applies)?.value;
}
