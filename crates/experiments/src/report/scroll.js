// A phone shows no scroll bar, so each box that is cut off says so in the paragraph before it.
function markCutBoxes() {
  for (const box of document.querySelectorAll(".scroll")) {
    box.classList.remove("cut");
    const isCut = box.scrollWidth > box.clientWidth + 1;
    box.classList.toggle("cut", isCut);
    box.previousElementSibling.style.display = isCut ? "block" : "none";
    // A keyboard can scroll only what it can focus.
    box.tabIndex = isCut ? 0 : -1;
  }
}
markCutBoxes();
addEventListener("resize", markCutBoxes);
