import { reports, testRule } from "../support/rule-tester.js";

const inFunction = (body, parameters = "x: Tri, y: Tri, on: boolean") =>
  `export function f(${parameters}) { ${body} }`;
const merged = (body, results, parameters) =>
  reports("merged", inFunction(body, parameters), results);
const POSITIVE = { fix: "x === true", suggest: ["x !== false"] };
const NEGATIVE = { fix: "x !== true", suggest: ["x === false", "x === null"] };
const unproved = (it) => ({ suggest: [`${it} === true`, `${it} !== false`] });
const SENT = "sent: string | number | boolean | null";
const USER = "user: { age: number } | null";

testRule("no-truthiness", {
  valid: [
    inFunction("if (on) use(x ?? false ? 1 : 0);"),
    inFunction("if (x === null) return; if (x) use();"),
    inFunction("if (x === null) return; x &&= on;"),
    inFunction("let t: Tri = false; t ||= on; return t;"),
    inFunction("return on && x;"),
    inFunction("return !done ? { value: 1, done } : { value: 0, done };", "done?: boolean"),
    inFunction("if (!on || !sent) return; use(JSON.stringify(sent));", `on: boolean, ${SENT}`),
    inFunction("if (sent) return parse(sent);", `parse: (it: unknown) => 1, ${SENT}`),
    inFunction("if (sent) { use(`blocked: ${sent}`); return; } use();", SENT),
    inFunction("if (sent) { use(`blocked: ${sent}`); return { ok: false, sent }; }", SENT),
    inFunction("if (flag) use();", "flag?: boolean"),
    inFunction('if (!shown) use("shown", "true");', 'shown?: "true" | "false"'),
    inFunction("if (doc) use({ doc });", "doc: string | number | boolean | object | null"),
    inFunction("use(!a, !b, !c, !d);", "a: any, b: unknown, c: true | null, d: boolean | 0 | null"),
    inFunction("if (mode) use();", 'mode: boolean | "always"'),
    inFunction("if (word) use();", 'word?: "if" | "else" | "for" | "true" | "false"'),
    inFunction("const adult = user && user.age > 17; if (!adult) use();", USER),
    inFunction("const isAdult = () => user && user.age > 17; if (isAdult()) use();", USER),
    inFunction("const isAdult = () => user && user.age > 17; [1].filter(isAdult);", USER),
    inFunction("return [user && user.age > 17].filter(Boolean);", USER),
    inFunction("const Boolean = (it: Tri) => it; use(Boolean(x), [x].filter(Boolean));"),
    inFunction("list.some(() => x);", "x: Tri, list: { some(test: () => Tri): void }"),
    inFunction("[1].some(async () => x); use(x);"),
    { code: inFunction("if (x) use();"), check: "bugs" },
    { code: inFunction("if (x) use();", 'x: boolean | "mixed"'), settings: { markers: ["tbd"] } },
  ],
  invalid: [
    merged("if («structuredClone(x as Tri)») use();", unproved("structuredClone(x as Tri)")),
    merged("if (Boolean(job?.done)) return; use(job?.done === true);", {}, "job?: { done: Tri }"),
    merged("if (job?.done) return; use(job?.done === true);", {}, "job?: { done: Tri }"),
    merged(
      "if («job?.done») use(); use(job?.done === true);",
      { fix: "job?.done === true", suggest: ["job?.done !== false"] },
      "job?: { done: Tri }",
    ),
    merged(
      "let job; if ((job = next())?.done) use(job.done);",
      {},
      "next: () => { done: Tri } | null",
    ),
    merged("use(Boolean(x) ?? on);"),
    reports(
      "presence",
      inFunction("if («doc») use({ doc });", "doc: string | number | boolean | object | null"),
      {
        check: "all",
        suggest: ["doc !== null"],
      },
    ),
    merged("use((on ? !on : Boolean(x)) ?? on);"),
    merged("use(«x || false»);", POSITIVE),
    merged("return «x || false»;", { suggest: ["x === true || false", "x !== false || false"] }),
    reports("swallowed", inFunction("return «all.grid || true»;", "all: Record<string, boolean>"), {
      suggest: ["all.grid ?? true"],
    }),
    ...["return { ...(«x» && { x }) };", "if («x») use(`${x}`);"].map((body) =>
      reports("presence", inFunction(body, "x?: boolean"), {
        check: "all",
        suggest: ["x !== undefined", "x === true"],
      }),
    ),
    ...["use(JSON.stringify(sent));", "return JSON.stringify(sent);"].map((body) =>
      reports("presence", inFunction(`if («sent») ${body}`, SENT), { suggest: ["sent !== null"] }),
    ),
    merged("if («x») use();", POSITIVE),
    merged("while («x») break;", POSITIVE),
    merged("do use(); while («x»);", POSITIVE),
    merged("for (; «x»; ) break;", POSITIVE),
    merged("return «!x»;", NEGATIVE),
    merged("return «!!x»;", POSITIVE),
    merged("use(«Boolean(x)»);", POSITIVE),
    merged("use(«!Boolean(x)»);", NEGATIVE),
    merged("if (on && «x») use();", POSITIVE),
    merged("return «x» || on;", POSITIVE),
    merged("«x» && use();", POSITIVE),
    merged("return [1].some(() => «x»);", POSITIVE),
    merged("return { ok: «x» && on };", { suggest: ["x === true", "x !== false"] }),
    merged("const t = x as Tri; if («t») use();", unproved("t")),
    merged('const t: Tri = JSON.parse(""); if («t») use();', unproved("t")),
    merged("function must(it: unknown): asserts it { use(it); } must(«x»);", {
      suggest: ["x === true", "x !== false"],
    }),

    merged('(JSON.parse("") as Tri[]).forEach((t) => use(«t» ? 1 : 0));', {
      fix: "(t ?? false)",
      suggest: ["t !== false"],
      settings: { trust: "none" },
    }),
    merged("if («x()») use();", { check: "all", ...unproved("x()") }, "x: () => boolean | void"),
    merged("if (it.isOn) [1].filter(it.isOn);", {}, "it: { isOn?: (n: number) => Tri }"),

    // The rewriter: precedence, tokens, semicolons and comments.
    merged("return typeof «!x»;", {
      fix: "(x !== true)",
      suggest: ["(x === false)", "(x === null)"],
    }),
    merged("if («(x ?? y)») use();", { fix: "(x ?? y) === true", suggest: ["(x ?? y) !== false"] }),
    merged("return«!x»;", { fix: " x !== true", suggest: [" x === false", " x === null"] }),
    merged("use()\n«!!(x ?? y)» && use()", {
      fix: ";(x ?? y) === true",
      suggest: [";(x ?? y) !== false"],
    }),
    merged("if (on) «!!(x ?? y)» && use()", {
      fix: "(x ?? y) === true",
      suggest: ["(x ?? y) !== false"],
    }),
    merged("«!!{ x }.x» && use();", {
      fix: "({ x }.x === true)",
      suggest: ["({ x }.x !== false)"],
    }),
    merged("return «!! /* why */ x»;", {
      fix: "/* why */ x === true",
      suggest: ["/* why */ x !== false"],
    }),
    merged("return «!! // why\nx»;", {
      fix: "(// why\nx === true)",
      suggest: ["(// why\nx !== false)"],
    }),
    reports(
      "merged",
      "/** @param {unknown} raw */\nexport const f = (raw) => «!!/** @type {Tri} */ (raw)»;",
      {
        file: "script.js",
        suggest: ["/** @type {Tri} */ (raw) === true", "/** @type {Tri} */ (raw) !== false"],
      },
    ),

    // A suggestion that would lose narrowing is left out.
    merged("if («x») { const yes: true = x; use(yes); }", { fix: "x === true" }),
    merged(
      "if («job?.done») use(job.id);",
      { fix: "job?.done === true" },
      "job?: { done: Tri; id: 1 }",
    ),
    merged(
      "if («it.ok») use(it.data);",
      { fix: "it.ok === true" },
      "it: { ok: true; data: 1 } | { ok: false } | { ok: null }",
    ),
    merged("const yes: true[] = [x].filter((it) => «!!it»); use(yes);", { fix: "it === true" }),
    merged("return [x].filter(«(it) => Boolean(it)»);", {
      fix: "(it): boolean => it === true",
      suggest: ["(it): boolean => it !== false"],
    }),
    merged("if («Boolean(x)») use(x === false);"),
    merged("return [x].filter(«it => it»);", {
      fix: "(it): boolean => it === true",
      suggest: ["(it): boolean => it !== false"],
    }),
    merged("return [x].filter(«Boolean»);", {
      suggest: ["(value): boolean => value === true", "(value): boolean => value !== false"],
    }),
    merged(
      "return [1].filter(«isOn»);",
      { suggest: ["(item) => isOn(item) === true", "(item) => isOn(item) !== false"] },
      "isOn: (n: number) => Tri",
    ),
    merged("«x &&= on»;", { fix: "if (x === true) x = on" }),
    merged("«x ||= false»;", { fix: "if (x !== true) x = false" }),
    merged("if (on) «x &&= on»; else use();", { fix: "x === true && (x = on)" }),

    reports("merged", inFunction("return <p>{«x» && <b />}</p>;"), {
      ...POSITIVE,
      file: "view.tsx",
    }),
    reports("merged", inFunction('return <title>{«x» && "on"}</title>;'), {
      file: "view.tsx",
      suggest: ["x === true", "x !== false"],
    }),

    reports("swallowed", inFunction("return «x || true»;", "x?: boolean"), {
      suggest: ["x ?? true"],
      check: "bugs",
    }),
    reports("swallowed", inFunction("return «x ? x : true»;"), { suggest: ["x ?? true"] }),
    reports("swallowed", inFunction("«x ||= true»;"), { suggest: ["x ??= true"] }),
    reports("swallowed", inFunction("const ON = true; return «x || ON»;"), {
      suggest: ["x ?? ON"],
    }),
    reports("swallowed", inFunction("return «on || x || true»;"), {
      suggest: ["on || (x ?? true)"],
    }),
    reports("truthy", inFunction("if («x») use();", 'x: boolean | "mixed"'), {
      suggest: ["x === true", "x !== false"],
    }),
    reports("truthy", inFunction("if («!x») use();", 'x: boolean | "tbd"'), {
      settings: { markers: ["tbd"] },
      suggest: ["x !== true", "x === false"],
    }),
    reports("truthy", inFunction("if («x») use();", "x: boolean | 'true' | 'false'"), {
      suggest: ["x === true || x === 'true'"],
    }),

    merged("if («x») use();", { ...POSITIVE, check: "all" }, "x?: boolean"),
    merged(
      "const x = user && user.age > 17; if («x») use(user.age);",
      { fix: "x === true", check: "all" },
      USER,
    ),
    reports(
      "presence",
      inFunction("if («a.x») b.x = a.x;", "a: { x?: boolean }, b: { x?: boolean }"),
      {
        check: "all",
        suggest: ["a.x !== undefined", "a.x === true"],
      },
    ),

    merged("if («x») use(1);", {
      settings: { fix: "off" },
      suggest: ["x === true", "x !== false"],
    }),
    merged("return «x» && on;", { ...POSITIVE, settings: { fix: "unsafe" } }),
    merged("if («x») use(2);", {
      ...POSITIVE,
      settings: { fix: "off" },
      options: [{ fix: "safe" }],
    }),
  ],
});
