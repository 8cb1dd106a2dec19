/**
 * The keys of an option and the lengths of its lists, data aside. An option of the same shape can be merged into a chart,
 * which keeps its graphics and is much faster than building it anew; with another shape, old parts would linger.
 */
export function shapeOf(value: unknown): string {
  if (typeof value !== 'object' || value === null) return value === undefined ? '?' : ''
  const parts = Object.entries(value).map(([key, item]: [string, unknown]) => {
    if (key === 'data') return key
    // ECharts matches series by these when it merges.
    return key === 'type' || key === 'name' ? `${key}=${String(item)}` : key + shapeOf(item)
  })
  return `{${parts.join()}}`
}
