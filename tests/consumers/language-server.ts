import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

/** An editor's end of the real ESLint language server, over stdio. */
export async function startEditor(project) {
  const rpc = createRequire(project.path("_"))("vscode-jsonrpc/node");
  const server = spawn(
    project.path("node_modules/.bin/vscode-eslint-language-server"),
    ["--stdio"],
    {
      cwd: project.root,
      stdio: ["pipe", "pipe", "inherit"],
    },
  );
  const connection = rpc.createMessageConnection(server.stdout, server.stdin);
  const folder = { name: "project", uri: pathToFileURL(project.root).href };
  const settings = {
    validate: "on",
    run: "onType",
    nodePath: null,
    onIgnoredFiles: "off",
    rulesCustomizations: [],
    workspaceFolder: folder,
    experimental: { useFlatConfig: false },
    problems: { shortenToSingleLine: false },
    codeActionOnSave: { enable: true, mode: "all" },
    codeAction: { disableRuleComment: { enable: false }, showDocumentation: { enable: true } },
  };
  const errors = [];
  const edits = [];
  connection.onRequest((method, params) => {
    if (method === "workspace/configuration") return params.items.map(() => settings);
    if (method === "workspace/applyEdit") return { applied: edits.push(params.edit) > 0 };
    return null;
  });
  connection.onNotification((method, params) => {
    if (method.startsWith("window/") && params.type === 1) errors.push(params.message);
  });
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: folder.uri,
    workspaceFolders: [folder],
    capabilities: {
      workspace: { configuration: true, applyEdit: true },
      textDocument: { diagnostic: {} },
    },
  });
  await connection.sendNotification("initialized", {});

  function open(name) {
    const uri = pathToFileURL(project.path(name)).href;
    const textDocument = { uri };
    let [text, version] = [project.read(name), 1];
    connection.sendNotification("textDocument/didOpen", {
      textDocument: { uri, text, version, languageId: "typescript" },
    });
    const offsetOf = ({ line, character }) =>
      text.split("\n").slice(0, line).join("\n").length + Math.sign(line) + character;
    const actions = (context, range) =>
      connection.sendRequest("textDocument/codeAction", { textDocument, range, context });
    const applied = ({ changes, documentChanges }) =>
      (changes?.[uri] ?? documentChanges[0].edits)
        .toSorted((a, b) => offsetOf(b.range.start) - offsetOf(a.range.start))
        .reduce(
          (it, { range, newText }) =>
            it.slice(0, offsetOf(range.start)) + newText + it.slice(offsetOf(range.end)),
          text,
        );

    return {
      type(newText) {
        [text, version] = [newText, version + 1];
        return connection.sendNotification("textDocument/didChange", {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        });
      },
      diagnostics: async () =>
        (await connection.sendRequest("textDocument/diagnostic", { textDocument })).items,
      textIn: ({ start, end }) => text.slice(offsetOf(start), offsetOf(end)),
      /** The text after each of a diagnostic's own quick fixes. */
      async quickFixes(diagnostic) {
        const results = [];
        for (const { command } of await actions({ diagnostics: [diagnostic] }, diagnostic.range)) {
          if (!["eslint.applySingleFix", "eslint.applySuggestion"].includes(command.command))
            continue;
          await connection.sendRequest("workspace/executeCommand", command);
          results.push(applied(edits.pop()));
        }
        return results;
      },
      async fixOnSave() {
        const start = { line: 0, character: 0 };
        const [{ edit }] = await actions(
          { diagnostics: [], only: ["source.fixAll.eslint"] },
          { start, end: start },
        );
        return applied(edit);
      },
    };
  }

  return {
    open,
    errors,
    stop() {
      connection.dispose();
      server.kill();
    },
  };
}
