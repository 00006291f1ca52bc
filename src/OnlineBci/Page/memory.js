// The monitor's choices outlast a reload. A browser may refuse to store them, and the page works all the same.

/**
 * @param {string} key
 * @returns {[string, string][]}
 */
export function recall(key) {
  try {
    return [...new Map(JSON.parse(localStorage.getItem(`monitor.${key}`) ?? "[]"))];
  } catch {
    return [];
  }
}

/**
 * @param {string} key
 * @param {[string, string][]} pairs
 */
export function remember(key, pairs) {
  try {
    localStorage.setItem(`monitor.${key}`, JSON.stringify(pairs));
  } catch (error) {
    console.debug(error);
  }
}
