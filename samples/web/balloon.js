// A balloon that rises with the probability of imagery. docs/how-to/feedback-app.md says how to serve it.
// For a service on another port, add ?port=8766 to the page's address.

/** @typedef {{decision: number, probability: number, quality: number}} Row */

const lowestUndecidedQuality = 2;
const retryMilliseconds = 1000;
const port = Number(new URLSearchParams(location.search).get("port") ?? 8765);
const balloon = /** @type {SVGElement} */ (document.querySelector("svg"));
const caption = /** @type {HTMLElement} */ (document.querySelector("[role=status]"));

/** @param {Row} row */
function show({ decision, probability, quality }) {
  // A decision of 0 means rest only if the quality allowed a decision. Without one, the balloon stays where it is.
  const isDecided = quality < lowestUndecidedQuality;
  caption.textContent = balloon.dataset.state = !isDecided ? "no decision" : decision === 1 ? "imagery" : "rest";
  if (isDecided) {
    balloon.style.setProperty("--height", `${probability}`);
  }
}

function connect() {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/api/decisions`);
  socket.onmessage = ({ data }) => show(JSON.parse(data));
  socket.onclose = () => {
    balloon.dataset.state = "no decision";
    caption.textContent = `No service answers on port ${port}. Start one with ONLINEBCI_Origins__0=${location.origin}.`;
    setTimeout(connect, retryMilliseconds);
  };
}

connect();
