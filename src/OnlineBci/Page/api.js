const PATIENCE_MS = 8000;

/** The service answered, and said no. The message gives the cause and the cure. */
export class Refusal extends Error {}

/**
 * A route's address, for the amplifier that the page's own address names.
 * @param {string} route
 */
export function address(route) {
  const url = new URL(`/api/${route}`, location.href);
  const amplifier = new URLSearchParams(location.search).get("amplifier");
  if (amplifier !== null) {
    url.searchParams.set("amplifier", amplifier);
  }
  return url;
}

/**
 * The same for a WebSocket.
 * @param {string} route
 */
export function socketAddress(route) {
  const url = address(route);
  url.protocol = url.protocol.replace("http", "ws");
  return url;
}

/**
 * @param {"GET" | "POST" | "PUT" | "DELETE"} method
 * @param {string} route
 * @param {object} [body]
 * @returns {Promise<any>}
 */
export async function call(method, route, body) {
  const response = await fetch(address(route), {
    method,
    headers: body && { "Content-Type": "application/json" },
    body: body && JSON.stringify(body),
    cache: "no-store",
    keepalive: method === "POST", // A cue must arrive even if the tab closes right after it.
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  const isJson = response.headers.get("Content-Type")?.includes("json");
  const answer = isJson ? await response.json() : null;
  if (!response.ok) {
    throw new Refusal(answer?.error ?? `The service answered ${response.status}. Open the address that it printed.`);
  }
  return answer;
}

/**
 * Runs a job for ever, one call at a time. A failed call is simply made again: the status poll tells of a lost service.
 * @param {number} pauseMs
 * @param {() => Promise<void>} job
 */
export async function poll(pauseMs, job) {
  for (;;) {
    await job().catch(error => console.debug(error));
    await new Promise(resolve => setTimeout(resolve, pauseMs));
  }
}
