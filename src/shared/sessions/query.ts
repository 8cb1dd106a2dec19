import { FIGURE_KEYS, FIGURES, type FigureKey } from '../control/figures'
import type { Level } from '../design/verdict'

export const SHELVES = ['all', 'starred', 'deleted'] as const
export const SORT_KEYS = ['name', 'createdAt', 'starred', 'plant', 'controller', 'optimizer', 'feasible', ...FIGURE_KEYS] as const
export const MAX_SEARCH_LENGTH = 200

/** What a list calls each level, from the worst to the best. */
export const LEVEL_WORDS: Record<Level, string> = { fail: 'fail', unchecked: 'no limits', doubt: 'doubt', pass: 'pass' }

export interface SessionFilter {
  /** Words that must all occur in the name, notes, ID, plant, controller, optimizer, status or verdict. */
  search: string
  /** `all` is all but the deleted. */
  shelf: (typeof SHELVES)[number]
}

export interface SessionOrder {
  by: (typeof SORT_KEYS)[number]
  descending: boolean
}

/** One session in a scatter of two figures. */
export interface FigurePoint {
  id: string
  name: string
  plant: string
  x: number
  y: number
  feasible: boolean
  level: Level
  /** As in the list. */
  run?: number
}

export const EVERY_SESSION: SessionFilter = { search: '', shelf: 'all' }
export const NEWEST_FIRST: SessionOrder = { by: 'createdAt', descending: true }

export function isFigureKey(key: string): key is FigureKey {
  return Object.hasOwn(FIGURES, key)
}
