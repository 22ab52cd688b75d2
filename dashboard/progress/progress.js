// Follows a solve (see status.py), and has the page run again once it has ended.
const EVERY_MS = 300;
const REMIND_MS = 3000;

export default function ({ data, parentElement, setTriggerValue }) {
  const part = (selector) => parentElement.querySelector(selector);
  const root = part(".search");

  function show({ headline, words, fraction, chart }) {
    part("b").textContent = headline;
    part("p").textContent = words;
    if (fraction) part("progress").value = fraction;
    part(".chart").innerHTML = chart;
  }

  async function follow() {
    const status = await fetch(data.url).then((answer) => answer.json()).catch(() => undefined);
    if (!root.isConnected || root.follow !== follow) return;
    if (status) show(status);
    if (status === null) setTriggerValue("ended", true);
    setTimeout(follow, status ? EVERY_MS : REMIND_MS);
  }

  show(data.status);
  root.follow = follow; // each run of the page calls this function again, and only the latest goes on
  follow();
}
