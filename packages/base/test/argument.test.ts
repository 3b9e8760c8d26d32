import { expect, test } from "vitest";
import { Argument } from "../src/public.ts";

const given = new Argument({ method: "newtn", size: 2.5, terms: [{ strenght: 1 }], unset: undefined, f: Math.sin });

test("sound values are handed back", () => {
  expect(given.allow(["method", "size", "terms", "f"]).at("size").number(0, 3)).toBe(2.5);
  expect(given.at("method").keyword(["newtn"])).toBe("newtn");
  expect(given.optional("unset")).toBeUndefined();
});

test.each([
  [() => given.at("method").keyword(["newton", "secant"]), /method must be one of newton, secant.*mean "newton"/],
  [() => given.at("size").whole(1), /^size must be a whole number of at least 1, but it is 2.5/],
  [() => given.at("size").number(3, Infinity), /^size must be a number of at least 3/],
  [() => given.at("none").at("below").number(0, 1), /^none.below .* it is missing\.$/],
  [() => given.at("terms").list("a pair", 2), /^terms must be a pair, but it is a list of 1/],
  [() => given.at("terms").list("")[0].allow(["strength"]), /^Unknown key "strenght" in terms\[1\].*"strength"/],
  [() => given.at("f").allow(["a"]), /it is a function/],
])("refusal %# names the place and the cause", (read, message) => expect(read).toThrow(message));
