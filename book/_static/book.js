// What the theme lacks on a narrow screen. The styles are in book.css.
"use strict";

// The theme's drawers stay open after a link to a section of the same page.
document.addEventListener("click", (event) => {
  event.target.closest("dialog[open] a[href]")?.closest("dialog").close();
});

addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;

  // A formula shrinks to fit, but no further than this share of its size.
  const SMALLEST = 0.8;
  for (const formula of document.querySelectorAll("div.math mjx-container > svg[width$='ex']")) {
    formula.style.minWidth = `${SMALLEST * parseFloat(formula.getAttribute("width"))}ex`;
  }

  // Printed sentences wrap. Printed columns would be jumbled by that, so they scroll.
  for (const printed of document.querySelectorAll(".cell_output pre")) {
    printed.classList.toggle("wraps", !/\S {2,}\S|^ /m.test(printed.textContent));
  }

  // A phone draws no scroll bar, so say in words that there is more.
  const hints = new Map();
  const scrolls = (box) =>
    box.scrollWidth > box.clientWidth + 2 && /auto|scroll/.test(getComputedStyle(box).overflowX);
  const observer = new ResizeObserver((changes) => requestAnimationFrame(() => {
    const cut = changes.map(({ target }) => scrolls(target));
    changes.forEach(({ target }, i) => {
      if (cut[i]) (target.closest("div.math") ?? target).after(hints.get(target));
      else hints.get(target).remove();
    });
  }));
  const boxes = "div.math mjx-container, pre, .output.text_html, .pst-scrollable-table-container";
  for (const box of document.querySelectorAll(`article :is(${boxes})`)) {
    hints.set(box, Object.assign(document.createElement("span"), { className: "scroll-hint", ariaHidden: "true" }));
    observer.observe(box);
  }
});
