import type * as Core from "@vue/language-core";
import { createRequire } from "node:module";
import type ts from "typescript";
import type { Framework } from "../projects/frameworks.js";
import { withSlashes } from "../projects/paths.js";
import { cached } from "../util/memo.js";
import { BROKEN, type Copy, type Fault, type Generated, UNSEEN } from "./generated.js";

const require = createRequire(import.meta.url);

const loadCore = (): typeof Core => require("@vue/language-core") as typeof Core;
const loadTypeScript = (): typeof ts => require("typescript") as typeof ts;

type Plugin = ReturnType<typeof Core.createVueLanguagePlugin<string>>;

const plugins = new Map<string, Plugin>();

/** A project's `vueCompilerOptions` are not read, since they can name plugins to run. */
function getPlugin({ version }: Framework): Plugin {
  return cached(plugins, version, () => {
    const options = loadCore().getDefaultCompilerOptions(Number.parseFloat(version));
    return loadCore().createVueLanguagePlugin(loadTypeScript(), {}, options, String);
  });
}

function findFault({ ir, vueSfc }: Core.VueVirtualCode): Fault | undefined {
  const { template, script, scriptSetup } = ir;
  const [error] = [...(vueSfc?.errors ?? []), ...(template?.errors ?? [])];
  if (template && template.lang !== "html")
    return { code: UNSEEN, cause: `its template is in ${template.lang}` };
  if (template?.attrs.src !== undefined)
    return { code: UNSEEN, cause: "its template is in another file" };
  const foreign = [script, scriptSetup].find((it) => it && !/^[jt]sx?$/.test(it.lang));
  if (foreign) return { code: BROKEN, cause: `its script is in ${foreign.lang}` };
  return error && { code: BROKEN, cause: error.message };
}

function runGenerator(file: string, content: string, vue: Framework): Generated {
  const plugin = getPlugin(vue);
  const id = withSlashes(file);
  const snapshot = loadTypeScript().ScriptSnapshot.fromString(content);
  const root = plugin.createVirtualCode?.(id, "vue", snapshot, {
    getAssociatedScript: () => undefined,
  });
  try {
    const code =
      root &&
      [...loadCore().forEachEmbeddedCode(root)].find((it) => /^script_[jt]sx?$/.test(it.id));
    if (!root || !code) throw new Error("Vue's generator gave no script");
    const extension = code.id.replace("script_", ".");
    const text = code.snapshot.getText(0, code.snapshot.getLength());
    const copies = code.mappings
      // The others are names that it repeats, for an editor to complete or rename.
      .filter(({ data }) => data.verification !== undefined)
      .flatMap(({ sourceOffsets, generatedOffsets, lengths }) =>
        lengths.map((length, index): Copy => ({
          generated: generatedOffsets[index] ?? 0,
          original: sourceOffsets[index] ?? 0,
          length,
        })),
      );
    return { text, extension, copies, fault: findFault(root) };
  } finally {
    if (root) plugin.disposeVirtualCode?.(id, root);
  }
}

const SCRIPT_END = "</script>";

/** The generator runs its own code on from the last line of a script, so each gets a line end. */
export function generateVue(file: string, content: string, vue: Framework): Generated {
  const padded = content.replaceAll(SCRIPT_END, `\n${SCRIPT_END}`);
  const added = Array.from(padded.matchAll(new RegExp(SCRIPT_END, "g")), ({ index }) => index - 1);
  const unpad = (position: number): number => position - added.filter((it) => it < position).length;
  const result = runGenerator(file, padded, vue);
  const copies = result.copies.map(({ generated, original, length }) => ({
    generated,
    original: unpad(original),
    length: unpad(original + length) - unpad(original),
  }));
  return { ...result, copies };
}
