import type { Flag } from "../../model/facts.js";
import { cached, memoize } from "../../util/memo.js";
import { globMatcher } from "../../projects/ignores.js";
import { isFromPackage } from "../../projects/packages.js";
import { isInPackage } from "../../projects/paths.js";
import type { NullAsSetting, Settings } from "../../model/settings.js";

const verdictsOf = memoize<NullAsSetting, [], Map<string, boolean>>(() => new Map());

function declares(setting: NullAsSetting, file: string, cwd: string): boolean {
  const { from } = setting;
  if (from === undefined) return true;
  // The package `client` is not every folder of that name in other packages.
  const mayBeGlob = !isInPackage(file) || /[*/]/.test(from);
  return cached(
    verdictsOf(setting),
    `${cwd}\0${file}`,
    () => isFromPackage(file, from) || (mayBeGlob && globMatcher([from], cwd)(file)),
  );
}

/** What the project has said that a flag's absence means. A tag beats a setting. */
export function nullAsOf(flag: Flag, { nullAs }: Settings, cwd: string): boolean | undefined {
  const { name, tag, position } = flag;
  return (
    tag ??
    nullAs.find((it) => (it.name ?? name) === name && declares(it, position.file, cwd))?.value
  );
}
