/** Time one click, from the mouse's release to the end of its animation. Leaves a promise in `window.timing`. */
window.timing = new Promise((resolve, reject) => {
  setTimeout(
    () => reject(new Error(`No end in 30 s; busy: ${document.querySelector(".sv").dataset.busy}`)),
    30_000,
  );
  const times = { bar: null, pulse: null, frames: [] };
  // A task queued from a frame's callback runs once that frame has been painted.
  const painted = (name, start) => {
    times[name] = Number.NaN;
    setTimeout(() => {
      times[name] = performance.now() - start;
    });
  };
  const watch = (event) => {
    const row = event.target.closest("[data-p]");
    const look = (now) => {
      if (times.bar === null && row.dataset.p === "1") painted("bar", event.timeStamp);
      if (times.pulse === null && document.querySelector("[data-pulse]")) painted("pulse", event.timeStamp);
      const playing = document.querySelector('[data-playing="true"]');
      if (playing) times.frames.push(now);
      if (playing || document.querySelector('[data-busy="true"]')) requestAnimationFrame(look);
      else setTimeout(() => resolve(times), 20);
    };
    requestAnimationFrame(look);
  };
  document.addEventListener("click", watch, { capture: true, once: true });
});
