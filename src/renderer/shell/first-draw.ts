const PATIENCE_MS = 1500

const { promise, resolve } = Promise.withResolvers<void>()
setTimeout(resolve, PATIENCE_MS)

/** Resolves once the first charts are on screen. What the first view can do without waits for this, requests too. */
export const firstDraw: Promise<void> = promise

/** A little later, for what is not yet in view. */
export const afterStart: Promise<void> = promise.then(() => new Promise((done) => setTimeout(done, 300)))

export function afterPaint(work: () => void): void {
  requestAnimationFrame(() => setTimeout(work))
}

let isDrawn = false

export function reportDrawn(): void {
  if (!isDrawn) afterPaint(resolve)
  isDrawn = true
}
