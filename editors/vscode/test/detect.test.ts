import assert from "node:assert/strict";
import { test } from "node:test";
import { detectLanguage } from "../src/detect";

test("tells shaders from specifications by their first word", () => {
  for (const [text, language] of [
    ["#version 450\n", "glsl"],
    ["// service\r\n/* task\n */\nlayout (local_size_x = 8) in;", "glsl"],
    ["/* #version 450 */ service a {}", "comp"],
    ['import "a.comp"', "comp"],
    ["const risk = 5%", "comp"],
    ["const float risk = 0.05;", undefined],
    ["/* never closed\n#version 450", undefined],
    ["", undefined],
  ] as const) {
    assert.equal(detectLanguage(text), language, text);
  }
});
