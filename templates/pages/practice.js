// The worked solution needs the page's whole width, so it opens over it.

let dialog;

document.getElementById("practice-show").addEventListener("click", () => {
  if (!dialog) {
    dialog = document.importNode(document.getElementById("practice-solution").content, true).firstElementChild;
    document.body.append(dialog);
  }
  dialog.showModal();
});
