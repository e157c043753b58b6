"""Wait for a job, with its progress and a way to stop it."""

import streamlit as st

from sensiviz.ui.visitors.jobs import Job


def wait_for(job: Job) -> None:
    """Any touch on the page ends this wait, and the job goes on."""
    if job.is_done():
        return
    place = st.empty()
    with place.container(width=420):
        bar = st.progress(0.0)
        st.button("Stop, and keep what is found", on_click=lambda: setattr(job, "is_stopped", True))
    while not job.is_done(0.15):
        bar.progress(min(job.share, 1.0), "Stopping…" if job.is_stopped else f"{job.doing}…")
    place.empty()
