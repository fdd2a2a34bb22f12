// Before a file's first comment there can be a shebang, a directive or a component's script tag.
const FIRST_COMMENT =
  /^(?:\s|#!.*|["']use \w+["'];?|<script\b[^>]*>)*((?:\/\/.*\r?\n?[ \t]*)+|\/\*[^]*?\*\/|<!--[^]*?-->)/;

export function isGenerated(text: string): boolean {
  return /(?<![\w"'`])@generated(?![\w/-])|DO NOT EDIT/.test(FIRST_COMMENT.exec(text)?.[1] ?? "");
}
