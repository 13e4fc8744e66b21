// The keys that a phone's number pad lacks, in a bar that stays above the pad.

export function setUpKeys(bar) {
  for (const key of bar.querySelectorAll("[data-key]")) {
    // The box keeps the focus, and so the pad stays open.
    key.addEventListener("pointerdown", (event) => event.preventDefault());
    key.addEventListener("click", () => press(document.activeElement, key.dataset.key));
  }
  const follow = () => bar.classList.toggle("is-typing", document.activeElement.matches(".part input[type=text]"));
  document.addEventListener("focusin", follow);
  document.addEventListener("focusout", () => setTimeout(follow));
  // Safari lays its keyboard over the page, where others shorten the page.
  const lift = () => bar.style.setProperty("--lift", `${Math.max(0, innerHeight - visualViewport.height * visualViewport.scale - visualViewport.offsetTop)}px`);
  for (const event of ["resize", "scroll"]) visualViewport.addEventListener(event, lift);
}

function press(box, key) {
  if (!box.matches("input[type=text]")) return;
  if (key === "Enter") return box.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }));
  box.setRangeText(key, box.selectionStart, box.selectionEnd, "end");
  box.dispatchEvent(new Event("input", { bubbles: true }));
}
