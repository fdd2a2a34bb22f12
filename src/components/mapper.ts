// The program that TypeScript 7 starts, and asks for the code of each component.
import Module from "node:module";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { describeMissing, findFramework, getFrameworkName } from "../projects/frameworks.js";
import { getMessage } from "../util/errors.js";
import { generateOnce } from "./cache.js";
import { BROKEN, type Copy, type Fault, type Generated, UNSEEN } from "./generated.js";
import { generateSvelte } from "./svelte-code.js";
import { generateVue } from "./vue-code.js";

(Module as { enableCompileCache?: () => unknown }).enableCompileCache?.();

const GENERATORS = { vue: generateVue, svelte: generateSvelte };
const VERBATIM = 0;

function createStandIn(fault: Fault): Generated {
  return { text: "export default {} as any;", extension: ".ts", copies: [], fault };
}

function generate(file: string, content: string): Generated {
  const framework = findFramework(file);
  if (!framework)
    return createStandIn({ code: UNSEEN, cause: describeMissing(getFrameworkName(file) ?? "vue") });
  try {
    return generateOnce(file, content, framework, () =>
      GENERATORS[framework.name](file, content, framework),
    );
  } catch (error) {
    return createStandIn({ code: BROKEN, cause: getMessage(error) });
  }
}

/** The checker refuses a whole file unless its copies are exact, in order and apart. */
function keepValidCopies({ text, copies }: Generated, content: string): Copy[] {
  let end = 0;
  return copies
    .toSorted((a, b) => a.generated - b.generated)
    .filter(({ generated, original, length }) => {
      const isExact = text.startsWith(content.slice(original, original + length), generated);
      if (length === 0 || generated < end || !isExact) return false;
      end = generated + length;
      return true;
    });
}

function transform({ fileName, content }: { fileName: string; content: string }): object {
  const result = generate(fileName, content);
  const { text, extension, fault } = result;
  return {
    text,
    extension,
    mappings: keepValidCopies(result, content).map(({ generated, original, length }) => [
      ...[generated, length, original, length],
      VERBATIM,
    ]),
    diagnostics: fault && [{ code: fault.code, messageText: fault.cause, start: 0, length: 0 }],
  };
}

const connection = createMessageConnection(process.stdin, process.stdout);
connection.onRequest("initialize", () => ({
  positionEncoding: "utf-16",
  diagnosticSource: "tristate",
}));
connection.onRequest("openProject", () => ({}));
connection.onRequest("closeProject", () => null);
connection.onRequest("transform", transform);
connection.listen();
