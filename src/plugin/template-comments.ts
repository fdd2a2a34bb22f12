import type { TSESTree } from "@typescript-eslint/utils";
import { memoizeInPass } from "../util/memo.js";
import type { Source } from "../syntax/source.js";

// ESLint reads no `<!-- eslint-disable -->`. The frameworks' plugins do, but neither need be there.

const DIRECTIVE = /^\s*eslint-(disable-next-line|disable-line|disable|enable)(?:\s+([^]*))?$/;

interface Directive {
  readonly kind: string;
  /** None stands for all. */
  readonly rules: readonly string[];
  readonly loc: TSESTree.SourceLocation;
  readonly start: number;
}

interface Fragment {
  readonly comments: readonly TSESTree.Comment[];
}

function listMarkupComments(source: Source): readonly TSESTree.Comment[] {
  const services = source.code.parserServices as
    { getDocumentFragment?(): Fragment | null } | undefined;
  const inVue = services?.getDocumentFragment?.()?.comments;
  return (
    inVue?.filter(({ type }) => (type as string) === "HTMLComment") ??
    (source.ofParser("SvelteHTMLComment") as unknown as TSESTree.Comment[])
  );
}

const findDirectives = memoizeInPass((source: Source): Directive[] =>
  listMarkupComments(source).flatMap(({ value, loc, range: [start] }) => {
    const [, kind, list = ""] = DIRECTIVE.exec(value.split(/\s-{2,}\s/)[0] ?? "") ?? [];
    return kind === undefined
      ? []
      : { kind, rules: list.split(/[\s,]+/).filter(Boolean), loc, start };
  }),
);

export function isDisabledInMarkup(
  source: Source,
  ruleId: string,
  { loc, range }: TSESTree.Node | TSESTree.Comment,
): boolean {
  const own = findDirectives(source).filter(
    ({ rules }) => rules.length === 0 || rules.includes(ruleId),
  );
  const { line } = loc.start;
  const isAtLine = ({ kind, loc: at }: Directive): boolean =>
    (kind === "disable-line" && at.start.line === line) ||
    (kind === "disable-next-line" && at.end.line + 1 === line);
  const last = own.findLast(({ kind, start }) => !kind.endsWith("line") && start < range[0]);
  return own.some(isAtLine) || last?.kind === "disable";
}
