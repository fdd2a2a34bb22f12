import path from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { createPaths } from "../../src/projects/paths.js";

describe("on Windows", () => {
  const paths = createPaths(path.win32, true);

  test.each(["c:/repo/src/A.ts", "C:\\Repo\\src/a.ts", "\\\\?\\C:\\repo\\src\\a.ts"])(
    "%s is one file",
    (spelling) => expect(paths.isSamePath(spelling, "C:\\repo\\src\\a.ts")).toBe(true),
  );

  test.each([
    ["C:\\repo", "c:/REPO/a.ts", true],
    ["C:\\repo\\", "C:\\repo", true],
    ["C:\\", "C:\\a.ts", true],
    ["\\\\host\\share", "//host/share/a.ts", true],
    ["C:\\repo", "C:\\repository\\a.ts", false],
    ["C:\\repo", "D:\\repo\\a.ts", false],
  ])("%s holds %s: %s", (folder, file, holds) => expect(paths.isWithin(folder, file)).toBe(holds));

  test("a share is a network path, and a long name on a drive is none", () => {
    const names = [
      "\\\\server\\share\\a.ts",
      "\\\\?\\UNC\\server\\a.ts",
      "\\\\?\\C:\\a.ts",
      "C:\\a.ts",
    ];
    expect(names.map(createPaths(path.win32, true).isNetworkPath)).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });

  test("relative paths, packages and the way up", () => {
    expect(paths.relativePath("C:\\repo", "c:/repo/src/a.ts")).toBe("src/a.ts");
    expect(paths.relativePath("C:\\repo", "D:\\a.ts")).toBe("D:/a.ts");
    expect(["C:\\r\\Node_Modules\\x", "C:\\r\\my_node_modules\\x"].map(paths.isInPackage)).toEqual([
      true,
      false,
    ]);
    expect(paths.foldersUpFrom("C:\\a\\b")).toEqual(["C:\\a\\b", "C:\\a", "C:\\"]);
  });
});

test("on Linux, case and backslashes are part of a name", () => {
  const { isSamePath, isWithin } = createPaths(path.posix, false);
  expect([isSamePath("/a/B", "/a/b"), isWithin("/a", "/a\\b"), isWithin("/", "/a")]).toEqual([
    false,
    false,
    true,
  ]);
});

test("on a network path, `auto` takes the program engine, and says so", async () => {
  vi.resetModules();
  vi.doMock("../../src/projects/paths.js", async (load) => ({
    ...(await load()),
    isNetworkPath: createPaths(path.win32, true).isNetworkPath,
  }));
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => {
    write.mockRestore();
    vi.doUnmock("../../src/projects/paths.js");
    vi.resetModules();
  });
  const { chooseEngine } = await import("../../src/cli/inputs/survey.js");
  expect(chooseEngine({}, ["\\\\server\\share/a.ts"]).name).toBe("program");
  expect(write).toHaveBeenCalledWith(expect.stringContaining("network path"));
});
