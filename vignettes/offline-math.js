// The page fetches KaTeX from the web to set its formulas. Without a connection, this takes the copy
// that R's help server has, and has it write MathML, which needs no fonts.

function setFormulas() {
  const formula = /\\\((.+?)\\\)|\$\$(.+?)\$\$/gs;
  const plain = (html) => new DOMParser().parseFromString(html, "text/html").body.textContent;
  for (const block of document.querySelectorAll("p, li, td, th")) {
    block.innerHTML = block.innerHTML.replace(formula, (_, inline, displayed) =>
      katex.renderToString(plain(inline ?? displayed), {output: "mathml", displayMode: !inline})
    );
  }
}

addEventListener("load", () => {
  if (window.katex) return;
  const script = document.createElement("script");
  script.src = "/doc/html/katex/katex.js";
  script.onload = setFormulas;
  document.head.append(script);
});
