import { reports, testRule } from "../support/rule-tester.js";

// React, its routers and the query libraries are installed by tests/consumers.
const prelude = `/// <reference lib="dom" />
import { onMounted, ref, watch, watchEffect } from "vue";
declare function load(): Promise<boolean>;\n`;
const LEAVE = 'location.assign("/login")';
const guarding = (body, set = "onMounted") =>
  `export function useGuard() {
    const isMember = ref<boolean | null>(null);
    ${set}(async () => { isMember.value = await load(); });
    ${body}
  }`;

testRule("no-premature-decision", {
  prelude,
  valid: [
    guarding(`watchEffect(() => { if (isMember.value === false) ${LEAVE}; });`),
    guarding(`watch(isMember, () => { if (!isMember.value) ${LEAVE}; });`),
    guarding("watchEffect(() => { if (!isMember.value) use(); });"),
    guarding(`watchEffect(() => { if (!isMember.value) ${LEAVE}; });`, "document.onclick = "),
  ],
  invalid: [
    reports("premature", guarding(`watchEffect(() => { «»if (!isMember.value) ${LEAVE}; });`), {
      suggest: ["if (isMember.value === null) return;\n    "],
    }),
  ],
});
