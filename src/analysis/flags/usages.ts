import type { Compiler, CompilerNode, CompilerSourceFile } from "../../compiler/compiler.js";
import { getFactsAt } from "../../compiler/describe.js";
import { getWrittenRange } from "../../compiler/generated-code.js";
import { getOwnText, getPosition } from "../../compiler/text.js";
import { isAccess, walk } from "../../compiler/trees.js";
import { getReadingOfUse } from "../../compiler/uses.js";
import type { Flag, Position, Reading, TypeFacts } from "../../model/facts.js";
import { getStates } from "../../model/states.js";
import { hasLeakedNull } from "../../provenance/leaks.js";
import { type DeclaredFlag, getFlagAt } from "./declarations.js";
import { getReading } from "./readings.js";

/** A declaration of a flag, or a read that decides something by one. */
export interface Usage {
  readonly flag: Flag & Partial<DeclaredFlag>;
  readonly read?: { readonly position: Position; readonly reading: Reading };
  /** Its `null` comes from a guard, and nobody declared it. */
  readonly isLeaked: boolean;
}

/** What may be left of a nullable or optional boolean, once it has been narrowed. */
function mayBeFlag({ members }: TypeFacts): boolean {
  const isAbsent = ({ kind }: { kind: string }): boolean => kind === "null" || kind === "undefined";
  const present = members.filter((it) => !isAbsent(it));
  return (
    members.some(isAbsent) &&
    present.length > 0 &&
    present.every(({ kind }) => kind === "true" || kind === "false")
  );
}

function findCandidatesIn({ enums }: Compiler, file: CompilerSourceFile): CompilerNode[] {
  const { SyntaxKind } = enums;
  const found: CompilerNode[] = [];
  walk(file, (node) => {
    const { kind } = node;
    if (kind === SyntaxKind.PropertySignature || kind === SyntaxKind.PropertyDeclaration) {
      const { type, name } = node;
      const mayBeTristate =
        type?.kind === SyntaxKind.UnionType ||
        (type?.typeName !== undefined && !type.typeArguments);
      if (name && mayBeTristate) found.push(name);
    }
    const isName = kind === SyntaxKind.Identifier && node.parent?.name !== node;
    const isRead = isName || kind === SyntaxKind.BindingElement || isAccess(node, enums);
    if (
      isRead &&
      node.text !== "undefined" &&
      getReadingOfUse(node, enums, () => true) !== undefined
    )
      found.push(node);
    return kind !== SyntaxKind.ImportDeclaration;
  });
  // Generated code repeats some of what a template has.
  return found.filter((it) => getWrittenRange(it));
}

/** A tri-state whose declaration is generic, or cannot be found, is listed where it is read. */
function findFlagOfUse(compiler: Compiler, node: CompilerNode): Usage["flag"] | undefined {
  const flag = getFlagAt(compiler, node);
  if (flag && mayBeFlag(flag.type)) return flag;
  const type = getFactsAt(compiler, node);
  if (!isAccess(node, compiler.enums) || !mayBeFlag(type) || !getStates(type).has("null"))
    return undefined;
  return {
    name: getOwnText(node),
    position: getPosition(node),
    tag: undefined,
    ...flag,
    type,
    declarations: [],
  };
}

/** The nullable and optional booleans that some files declare as properties, or decide by. */
export function findUsages(compiler: Compiler, files: readonly CompilerSourceFile[]): Usage[] {
  const { SyntaxKind } = compiler.enums;
  const nodes = files.flatMap((file) => findCandidatesIn(compiler, file));
  compiler.askAhead(nodes)();
  return nodes.flatMap((node): Usage[] => {
    // After its default, a destructured name has lost the state that the default is for.
    const isCandidate =
      node.kind === SyntaxKind.BindingElement || mayBeFlag(getFactsAt(compiler, node));
    const flag = isCandidate ? findFlagOfUse(compiler, node) : undefined;
    if (!flag) return [];
    const reading = node.parent?.name === node ? undefined : getReading(compiler, node);
    if (reading === undefined) return node.parent?.name === node ? [{ flag, isLeaked: false }] : [];
    const isLeaked =
      flag.type.members.some(({ kind }) => kind === "null") && hasLeakedNull(compiler, node);
    return [{ flag, isLeaked, read: { position: getPosition(node), reading } }];
  });
}
