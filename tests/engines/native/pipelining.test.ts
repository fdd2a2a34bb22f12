import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { API } from "@typescript/native/sync";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { createPipeline } from "../../../src/engines/native/pipelining.js";
import { ROOT, SLOPPY, temporaryProject, tsconfig } from "../../support/project.js";

const isWindows = process.platform === "win32";

describe("a question that is sent early", () => {
  function setUp() {
    const project = temporaryProject({
      "a.json": tsconfig({ strict: true }, { files: ["a.ts"] }),
      "b.json": tsconfig({ strict: false }, { files: ["a.ts"] }),
      "a.ts": SLOPPY,
    });
    const api = new API({ cwd: project.root });
    onTestFinished(() => api.close());
    api.parseConfigFile(project.path("a.json"));
    const write = vi.spyOn(api.client.channel, "writeTuple");
    const sendEarly = createPipeline(api.client.channel);
    const claimed = [];
    return {
      write,
      claimed,
      send: (name) => sendEarly(api.parseConfigFile.gen(project.path(name))),
      order: (name) =>
        sendEarly(api.parseConfigFile.gen(project.path(name)), () =>
          claimed.push(api.parseConfigFile(project.path(name)).options.strict),
        ),
      isStrict: (name) => api.parseConfigFile(project.path(name)).options.strict,
    };
  }

  test("is sent once, and its answer waits", () => {
    const { write, send, isStrict } = setUp();
    send("a.json");
    send("a.json");
    expect(write).toHaveBeenCalledTimes(1);
    expect(isStrict("a.json")).toBe(true);
    expect(write).toHaveBeenCalledTimes(1);
  });

  test("never answers another question", () => {
    const { send, isStrict } = setUp();
    send("a.json");
    expect([isStrict("b.json"), isStrict("a.json")]).toEqual([false, true]);
    send("missing.json");
    expect(isStrict("b.json")).toBe(false);
  });

  test.skipIf(isWindows)(
    "lines up behind another if it has a claim, and is claimed before a later one is asked",
    () => {
      const { write, send, order, claimed, isStrict } = setUp();
      send("a.json");
      order("b.json");
      expect([isStrict("a.json"), claimed]).toEqual([true, []]);
      expect([isStrict("a.json"), claimed]).toEqual([true, [false]]);
      expect(write).toHaveBeenCalledTimes(3);
    },
  );

  test("is claimed before the event loop can read its answer", async () => {
    const { order, claimed } = setUp();
    order("a.json");
    await Promise.resolve();
    expect(claimed).toEqual([true]);
  });

  test.skipIf(isWindows)("leaves the answers behind it in step when its claim fails", () => {
    const { order, claimed, isStrict } = setUp();
    order("missing.json");
    order("b.json");
    expect([isStrict("a.json"), claimed]).toEqual([true, [false]]);
  });

  test("is not sent where the pipe could fill", () => {
    const { write, order, claimed, isStrict } = setUp();
    for (let count = 0; count < 5_000; count++) order("b.json");
    const sent = write.mock.calls.length;
    expect(sent).toBeLessThan(64);
    expect([isStrict("a.json"), claimed.length]).toEqual([true, sent]);
  });
});

describe("the parser of configs.native", () => {
  /** Runs a script in a process of its own, where the first file is the first and a hang can be ended. */
  function run(files, script) {
    const project = temporaryProject({
      "tsconfig.json": tsconfig(),
      "a.ts": SLOPPY,
      "b.ts": SLOPPY,
      "c.ts": SLOPPY,
      ...files,
      "script.mjs": `import fs from "node:fs";
        import { setTimeout as sleep } from "node:timers/promises";
        import { Linter } from "${pathToFileURL(`${ROOT}/node_modules/eslint/lib/api.js`)}";
        import tristate from "${pathToFileURL(`${ROOT}/dist/src/index.js`)}";
        const { native, recommended, typed } = tristate.configs;
        const children = [];
        const { channel } = await import("node:diagnostics_channel");
        channel("child_process").subscribe((it) => children.push(it.process));
        const lint = (name, config = [native, recommended], text = fs.readFileSync(name, "utf8")) =>
          console.log(new Linter().verify(text, config, process.cwd() + "/" + name)
            .map((it) => it.messageId ?? "syntax").join() || "clean");
        ${script}`,
    });
    const options = { cwd: project.root, encoding: "utf8", timeout: 60_000 } as const;
    const { stdout, stderr, status } = spawnSync(process.execPath, ["script.mjs"], options);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    return stdout.trim().split("\n");
  }

  test.each([
    ["has no rule on", 'lint("b.ts", [native])', "clean"],
    ["does not parse", 'lint("b.ts", undefined, "if (")', "syntax"],
  ])("leaves no answer behind for a file that %s", (_, skipped, outcome) => {
    const script = `lint("a.ts"); ${skipped}; await sleep(300); lint("c.ts"); lint("b.ts");`;
    expect(run({}, script)).toEqual(["merged", outcome, "merged", "merged"]);
  });

  test("keeps no stale project from a first file that does not parse", () => {
    const script = `lint("a.ts", undefined, "if (");
      fs.writeFileSync("tsconfig.json", ${JSON.stringify(tsconfig({ strict: false }))});
      lint("b.ts", [native, recommended, { settings: { tristate: { assumeNullChecks: false } } }]);`;
    expect(run({}, script)).toEqual(["syntax", "nullChecksOff"]);
  });

  test("leaves a bad tsconfig for the rules to report", () => {
    const script = 'lint("a.ts", [native]); lint("b.ts");';
    expect(run({ "tsconfig.json": tsconfig({ stricter: true }) }, script)).toEqual([
      "clean",
      "noTypes",
    ]);
  });

  test("outlasts a checker that died with a question out", () => {
    const script = `lint("a.ts"); lint("b.ts", [native]); children[0].kill("SIGKILL");
      await sleep(300); lint("c.ts"); console.log(children.length);`;
    expect(run({}, script)).toEqual(["merged", "clean", "merged", "2"]);
  });

  test("starts no checker where a later config asks for a program", () => {
    const script = `const program = { languageOptions: { parserOptions: typed.languageOptions.parserOptions } };
      lint("a.ts", [native, program, recommended]); console.log(children.length);`;
    expect(run({}, script)).toEqual(["merged", "0"]);
  });
});
