import path from "node:path";
import type { Compiler, CompilerNode } from "../../compiler/compiler.js";
import { getWrittenText } from "../../compiler/generated-code.js";
import {
  buildWordPattern,
  findFilesWith,
  findMatches,
  findMatchesIn,
  listOwnFiles,
  MOST_FILES,
} from "../../compiler/mentions.js";
import { findFlows } from "../../compiler/libraries.js";
import { getOwnFunction } from "../../compiler/symbols.js";
import {
  encloses,
  findAncestor,
  getContainer,
  getFile,
  getLastName,
  isFunction,
} from "../../compiler/trees.js";
import { findEndsOfFunction, getCallAt } from "../../provenance/onward.js";
import { sourcesOf } from "../../provenance/search.js";
import { isComponent } from "../../projects/frameworks.js";
import { isWithin, withSlashes } from "../../projects/paths.js";
import { isTestFile } from "../../projects/source-files.js";
import { findRouteOf, isHook, isRendered, NESTINGS, OUTLET } from "./components.js";
import type { Cause, FirstRender } from "./first-render.js";

// A gate shows what is inside it only after a wait. Below one, state that components share is known.

const DEEPEST = 12;

/** `unknown`: nothing shows where a component is rendered. */
type Position = "open" | "gated" | "unknown";

function getBest(positions: readonly Position[]): Position {
  return (["open", "unknown"] as const).find((it) => positions.includes(it)) ?? "gated";
}

export class Gates {
  readonly #compiler: Compiler;
  readonly #render: FirstRender;
  readonly #cause: Cause;
  readonly #homes: readonly unknown[];
  readonly #seen = new Set<CompilerNode>();

  constructor(compiler: Compiler, render: FirstRender, cause: Cause, homes: readonly unknown[]) {
    this.#compiler = compiler;
    this.#render = render;
    this.#cause = cause;
    this.#homes = homes;
  }

  /** A query starts only with those who ask for it. Other state has loaded, or may have, after any wait. */
  #isHeld(node: CompilerNode, bySameState = this.#cause.request !== undefined): boolean {
    const { isPossible, homes } = this.#render.judgeWayTo(node);
    return (
      !isPossible &&
      (!bySameState || homes.length === 0 || homes.some((it) => this.#homes.includes(it)))
    );
  }

  /** Where a component shows what is inside it. */
  #listOutlets(fn: CompilerNode): CompilerNode[] {
    const { SyntaxKind } = this.#compiler.enums;
    return findMatchesIn(getFile(fn), OUTLET)
      .filter((it) => fn.body !== undefined && encloses(fn.body, it))
      .map((it) => (it.parent?.name === it ? it.parent : it))
      .filter(
        ({ kind, parent }) =>
          kind !== SyntaxKind.BindingElement && parent?.kind !== SyntaxKind.JsxClosingElement,
      );
  }

  #isGate(fn: CompilerNode | undefined, depth: number): boolean {
    const outlets = fn && depth < DEEPEST ? this.#listOutlets(fn) : [];
    return outlets.length > 0 && outlets.every((it) => this.#isHeldWithin(it, depth + 1));
  }

  #findComponent(tag: CompilerNode): CompilerNode | undefined {
    const { enums } = this.#compiler;
    const name = tag.tagName ?? tag;
    if (/^[a-z]/.test(name.text ?? "")) return undefined;
    const isCode = ({ node }: { node: CompilerNode }): boolean => isFunction(node, enums);
    return (
      sourcesOf(this.#compiler, { node: name }, isCode).sources.find(isCode)?.node ??
      (tag.tagName && getOwnFunction(this.#compiler, tag))
    );
  }

  /** The components that a route puts around its children. */
  #listAround(route: CompilerNode, within: CompilerNode): CompilerNode[] {
    const entry = [...(route.properties ?? [])].find(
      (it) => it.initializer && findRouteOf(it.initializer, this.#compiler.enums) === route,
    );
    const value = entry && !encloses(entry, within) ? entry.initializer : undefined;
    const words = value
      ? findMatchesIn(getFile(value), /\b[A-Z]\w*/g).filter((it) => encloses(value, it))
      : [];
    return words.filter(
      ({ parent }) => parent?.kind !== this.#compiler.enums.SyntaxKind.JsxClosingElement,
    );
  }

  /** Whether a node waits for a test, a wrapper or a parent route in its own function. */
  #isHeldWithin(node: CompilerNode, depth: number): boolean {
    const { enums } = this.#compiler;
    const tags: CompilerNode[] = [];
    for (
      let it = node.parent;
      it && !(isFunction(it, enums) && isRendered(it, enums));
      it = it.parent
    ) {
      const { openingElement: tag } = it;
      if (isFunction(it, enums) && this.#isHeld(it)) return true;
      if (tag && !encloses(tag, node)) tags.push(tag);
      if (it.name?.text === "children" && it.parent?.parent?.tagName) tags.push(it.parent.parent);
      tags.push(...this.#listAround(tag?.attributes ?? it, node));
    }
    return this.#isHeld(node) || tags.some((it) => this.#isGate(this.#findComponent(it), depth));
  }

  /** The layouts around a page that a framework finds by its path. Nothing for any other component. */
  #listLayouts(fn: CompilerNode): CompilerNode[] | undefined {
    const { enums } = this.#compiler;
    const { fileName } = getFile(fn);
    const row = NESTINGS.flatMap(({ pages = [] }) => pages).find((it) =>
      it.path.test(withSlashes(fileName)),
    );
    if (!row || isComponent(fileName)) return undefined;
    const files = listOwnFiles(this.#compiler).filter((it) => {
      const { name, dir } = path.parse(it);
      return it !== fileName && row.layouts.includes(name) && isWithin(dir, fileName);
    });
    // One that only hands on another file's component cannot be looked into.
    if (!files.every((it) => findFilesWith(this.#compiler, OUTLET).includes(it))) return undefined;
    return [
      ...new Set(findMatches(this.#compiler, OUTLET, files).map((it) => getContainer(it, enums))),
    ];
  }

  /** Where a component is rendered, or a list of routes or a router is used. */
  #locate(holder: CompilerNode, depth: number): Position {
    const { enums } = this.#compiler;
    if (this.#seen.has(holder)) return "gated";
    this.#seen.add(holder);
    if (!holder.parent) return getFile(holder).spanMap ? "unknown" : "open";
    const { nodes, isComplete } = findEndsOfFunction(this.#compiler, holder);
    const isShown = (it: CompilerNode): boolean =>
      isFunction(holder, enums)
        ? (getCallAt(it) ?? findRouteOf(it, enums)) !== undefined
        : it.parent?.name?.text === undefined || it.parent.initializer === it;
    const uses = nodes.filter((it) => !isTestFile(getFile(it).fileName) && isShown(it));
    if (!isComplete || depth > DEEPEST) return "unknown";
    if (uses.length === 0) {
      const layouts = this.#listLayouts(holder);
      if (!layouts) return "unknown";
      return layouts.some((it) => this.#isGate(it, depth)) ? "gated" : "open";
    }
    const isHolder = (it: CompilerNode): boolean =>
      !it.parent ||
      (isFunction(it, enums)
        ? isRendered(it, enums)
        : it.kind === enums.SyntaxKind.VariableDeclaration && !getContainer(it, enums).parent);
    return getBest(
      uses.map((use) =>
        this.#isHeldWithin(use, depth)
          ? "gated"
          : this.#locate(findAncestor(use, isHolder) ?? use, depth + 1),
      ),
    );
  }

  /** Whether any other component that reads the same state is a gate for it. */
  #hasGate(home: CompilerNode): boolean {
    const { enums } = this.#compiler;
    // The hooks on the way, but for those that a library has for any state.
    const names = this.#cause.way.flatMap(({ role, node }) => {
      const name =
        role === "value" && node.arguments ? (getLastName(node.expression, enums) ?? "") : "";
      const isGeneral = (): boolean =>
        findFlows(this.#compiler, node).some((it) => it.names.includes(name));
      if (!/^use[A-Z]/.test(name)) return [];
      return isGeneral() ? (getLastName(node.arguments?.[0], enums) ?? []) : [name];
    });
    const files = [
      ...new Set(names.flatMap((it) => findFilesWith(this.#compiler, buildWordPattern(it)))),
    ].filter((it) => it !== getFile(home).fileName || !isComponent(it));
    const inTemplate = (file: string): boolean => {
      const tree = this.#compiler.sourceFile(file);
      return NESTINGS.some(
        ({ templateGate }) => tree && templateGate?.test(getWrittenText(tree)) === true,
      );
    };
    const layouts = files.filter(
      (it) => !isComponent(it) && findFilesWith(this.#compiler, OUTLET).includes(it),
    );
    if (layouts.length > MOST_FILES || files.filter(isComponent).some(inTemplate)) return true;
    const candidates = new Set(
      findMatches(this.#compiler, OUTLET, layouts).map((it) => getContainer(it, enums)),
    );
    return [...candidates].some((fn) => {
      const outlets = fn === home ? [] : this.#listOutlets(fn);
      return outlets.length > 0 && outlets.every((it) => this.#isHeld(it, true));
    });
  }

  /** Whether a component is below a gate, or may be. */
  hide(home: CompilerNode): boolean {
    const { enums } = this.#compiler;
    const { place } = this.#cause;
    const owner = getContainer(place.node, enums);
    const isState = this.#homes.includes(owner) || this.#homes.includes(place.node);
    const isHandedDown = this.#cause.way.some(
      ({ role, node }) => role === "callers" || node.kind === enums.SyntaxKind.JsxAttributes,
    );
    // Each caller of a hook has its own copy of that hook's state.
    if (isState && (owner === home || (isHook(owner, enums) && !isHandedDown))) return false;
    if (isState && this.#isGate(owner, 0)) return true;
    const position = this.#locate(home, 0);
    return position === "gated" || (position === "unknown" && this.#hasGate(home));
  }
}
