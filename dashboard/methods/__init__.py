"""How good the plan is: a proof, and the other methods beside the search."""

import streamlit as st

from dashboard.methods.comparison import offer_comparison
from dashboard.methods.proof import offer_proof, show_proof
from dashboard.session import Desk, Reading


def show_methods(desk: Desk, reading: Reading) -> None:
    with st.container(key="methods", gap="xsmall"):
        st.markdown("#### How good is this plan?")
        with st.container(gap="xxsmall"):
            show_proof(desk, reading)
        with st.container(horizontal=True, gap="xsmall"):
            offer_proof(desk, reading)
            offer_comparison(desk)
