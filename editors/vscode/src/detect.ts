// GLSL compute shaders also end in .comp. The first word after any comments tells the two apart.

const trivia = /\s+|\/\/.*|\/\*[^]*?\*\//y;
const shader = /^(#[ \t]*version[ \t]+\d|#extension[ \t]+GL_|layout\s*\(|void\s+main\s*\()/;
const specification = /^((import|formula|template|service|task)[\s"]|const\s+("[^"]*"|[^\s=]+)\s*=)/;

/** Returns the language of a text, or nothing if its start does not tell. */
export function detectLanguage(text: string): "comp" | "glsl" | undefined {
  let start = 0;
  trivia.lastIndex = 0;
  while (trivia.test(text)) {
    start = trivia.lastIndex;
  }
  const code = text.slice(start);
  if (shader.test(code)) {
    return "glsl";
  }
  return specification.test(code) ? "comp" : undefined;
}
