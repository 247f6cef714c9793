// A link or a form acts on what the server has, so it waits for the last save.
export function waitForSaves(autosave) {
  document.addEventListener("click", async (event) => {
    const link = event.target.closest("a[href]");
    if (!link || link.target || link.hash || !autosave.isBehind) return;
    event.preventDefault();
    if ((await autosave.flush()) || link.id !== "submit-sheet") location.assign(link.href);
  });
  document.addEventListener("submit", async (event) => {
    if (!event.target.matches("[data-after-saving]") || !autosave.isBehind) return;
    event.preventDefault();
    if (await autosave.flush()) event.target.requestSubmit(event.submitter);
  });
}
