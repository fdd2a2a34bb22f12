import { expect, test } from "vitest";
import { projectAt, ROOT, simpleProject, SLOPPY } from "../../support/project.js";

const NAME = "a,b %.ts";
const CODE =
  'export const f = (on: Record<string, () => boolean | null>) => !on["100%\\n{0}"]();\n';

test("an annotation keeps a name and a message as text", () => {
  const { stdout } = simpleProject({ [NAME]: CODE }).cli("--format", "github");
  expect(stdout).toMatch(
    /^::error file=a%2Cb %25\.ts,line=1,endLine=1,col=\d+,endColumn=\d+,title=tristate\/no-truthiness::.*100%25.*\n$/,
  );
});

test("so does SARIF, which goes to a file and names no folder of this machine", () => {
  const project = simpleProject({ [NAME]: CODE });
  expect(project.cli("--format", "sarif", "-o", "out/a.sarif")).toMatchObject({
    status: 1,
    stdout: "",
  });
  const text = project.read("out/a.sarif");
  const [{ message, locations }] = JSON.parse(text).runs[0].results;
  expect(locations[0].physicalLocation.artifactLocation.uri).toBe("a%2Cb%20%25.ts");
  expect(message.text).toContain('on\\["100%\\n{{0}}"\\]()');
  expect([ROOT, project.root].filter((it) => text.includes(it))).toEqual([]);
});

test("SARIF from a subfolder has paths from the repository's root, and help for each rule", () => {
  const project = simpleProject({ "apps/web/a.ts": SLOPPY });
  project.git("init");
  const web = projectAt(project.path("apps/web"));
  const [{ results, tool }] = JSON.parse(web.cli("--format", "sarif").stdout).runs;
  expect(results[0].locations[0].physicalLocation.artifactLocation.uri).toBe("apps/web/a.ts");
  const { fullDescription, help } = tool.driver.rules.find(({ id }) => id === results[0].ruleId);
  expect(fullDescription.text).toMatch(/^\w+ .*\.$/);
  expect(web.cli(.../--explain [\w/-]+/.exec(help.text)[0].split(" ")).stdout).toMatch(
    /^# no-truthiness/,
  );
});

test("ESLint's own formatters get the rules' descriptions", () => {
  const { stdout } = simpleProject({ [NAME]: CODE }).cli("--format", "json-with-metadata");
  expect(JSON.parse(stdout).metadata.rulesMeta["tristate/no-truthiness"].type).toBe("problem");
});
