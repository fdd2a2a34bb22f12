import { contains } from "../syntax/nodes.js";
import type { Source } from "../syntax/source.js";
import { isAttributeValue } from "../syntax/templates.js";
import type { Finding, Rewrite } from "./findings.js";
import type { Edit } from "./rewriter.js";

/** Code in an attribute of a Vue template must not end it. Nothing for code that cannot help it. */
function fitEdit(source: Source, edit: Edit): Edit | undefined {
  const value = source
    .ofParser("VExpressionContainer")
    .find((it) => contains(it.range, edit.range) && isAttributeValue(it));
  if (!value) return edit;
  const quote = source.text.charAt(value.range[0]);
  if (!/["']/.test(quote)) return /[\s"'`<=>]/.test(edit.text) ? undefined : edit;
  const other = quote === '"' ? "'" : '"';
  const text = edit.text.replace(/(["'])([^"'\\]*)\1/g, `${other}$2${other}`);
  return text.includes(quote) ? undefined : { ...edit, text };
}

export function fitToAttributes<Found extends Finding<string>>(
  source: Source,
  finding: Found,
): Found {
  if (!source.isInVueTemplate(finding.node)) return finding;
  const fit = (rewrite: Rewrite | undefined): Rewrite | undefined => {
    const edits = rewrite?.edits.map((it) => fitEdit(source, it));
    return rewrite && edits?.every((it) => it !== undefined) === true
      ? { ...rewrite, edits }
      : undefined;
  };
  return { ...finding, fix: fit(finding.fix), suggestions: finding.suggestions?.map(fit) };
}
