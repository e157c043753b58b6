/** The Cases page has only Streamlit's own controls. It needs a host all the same, to keep the work and to tell of faults. */

export default class Cases {
  update() {}

  destroy() {}
}
