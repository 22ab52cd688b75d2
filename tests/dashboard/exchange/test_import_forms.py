import pytest
from streamlit.testing.v1 import AppTest

from coroute.formats import parse_scenario

ORDERS = "Ref;Customer;Lat;Lng;Qty;Weight\n01;*Ann*;40,75;-73,98;1;8\n02;Bo;40,76;-73,98;1;9\n03;Cy;-73,98;40,75;1;1\n"


def page():
    import streamlit as st

    from dashboard.exchange.trials import trial_form
    from dashboard.exchange.uploads import upload_form

    form = trial_form if st.session_state.get("trial") else upload_form
    form(st.session_state["scenario"], lambda scenario, label: st.session_state.update(taken=scenario, label=label))


@pytest.fixture
def app():
    app = AppTest.from_function(page, default_timeout=120)
    app.session_state["scenario"] = parse_scenario(
        {
            "map": {"city": "manhattan-schematic"},
            "depots": [{"id": "yard", "lat": 40.75, "lon": -73.99}],
            "vehicles": [{"id": "van", "start": "yard", "capacity": 10}],
            "customers": [{"id": "02", "lat": 40.75, "lon": -73.985}],
        }
    )
    return app


def upload(app, text):
    return app.run().file_uploader(key="import_file").set_value(("orders.csv", text.encode(), "text/csv")).run()


def pick(app, column, meaning):
    next(box for box in app.selectbox if box.label == column).set_value(meaning).run()


def test_the_planner_corrects_a_column_and_takes_the_good_rows_with_the_vans_they_need(app):
    upload(app, ORDERS)
    assert any("Row 4" in text.value and "swapped" in text.value for text in app.markdown)
    pick(app, "Weight", "demand")
    assert "each read as Load" in app.error[0].value
    pick(app, "Qty", "")
    assert app.button(key="import_take").label == "Import 2 good rows"
    taken = app.button(key="import_take").click().run().session_state["taken"]
    assert [(each.id, each.name, each.demand) for each in taken.customers] == [("01", "*Ann*", 8), ("02", "Bo", 9)]
    assert taken.vehicles[0].count == 2


def test_adding_refuses_an_id_that_the_scenario_has(app):
    upload(app, ORDERS).radio(key="import_replace").set_value(False).run()
    taken = app.button(key="import_take").click().run().session_state["taken"]
    assert [each.id for each in taken.customers] == ["02", "01"]


def test_a_look_up_that_fails_says_why_and_keeps_the_upload(app):
    upload(app, "name,address\nAnn,5th Ave & W 42nd St\nBo,350 5th Ave\n").button(key="import_look_up").click().run()
    assert "OFFLINE" in app.error[0].value
    assert app.button(key="import_take").label == "Import 1 good row"


def test_an_empty_file_is_a_message(app):
    assert "is empty" in upload(app, "\n").error[0].value


def test_made_up_customers_replace_the_scenarios(app):
    app.session_state["trial"] = True
    app.run().button(key="trial_take").click().run()
    assert (len(app.session_state["taken"].customers), app.session_state["label"]) == (60, "Import 60 customers")


def test_shipments_are_previewed_with_both_ends_and_taken_with_a_new_capacity(app):
    upload(
        app, "id,From lat,From lon,To lat,To lon,qty,weight,window\ns,40.75,-73.98,40.76,-73.97,1,8,9-10 and 14-15\n"
    )
    [row] = app.dataframe[0].value.to_dict("records")
    assert {
        "Pickup: latitude": 40.75,
        "Delivery: later windows": "14:00–15:00",
        "Other loads": "weight 8",
    }.items() <= row.items()
    assert "no limit on weight" in app.info[0].value
    taken = app.button(key="import_take").click().run().session_state["taken"]
    assert (taken.customers, [each.id for each in taken.shipments]) == ([], ["s"])
    assert app.session_state["label"] == "Import 1 shipment"
