"use strict";
const diagram = document.getElementById("diagram");
new ResizeObserver(() => {
  // On a narrow page, the texts to the left of the cut matter most.
  const share = diagram.clientWidth < 600 ? 0.8 : 0.5;
  diagram.scrollLeft = diagram.dataset.cut - share * diagram.clientWidth;
}).observe(diagram);
for (const kind of ["pointerover", "focusin"]) {
  diagram.addEventListener(kind, (event) => {
    const title = event.target.querySelector(":scope > title");
    if (title) document.getElementById("picked").textContent = title.textContent;
  });
}
