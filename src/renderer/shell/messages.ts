import { create } from 'zustand'
import { messageOf } from '../../shared/input-error'
import type { Tone } from '../controls/Callout'

export interface Message {
  id: number
  tone: Tone
  text: string
  action?: { label: string; run(): void }
}

const SHOWN_MS = 6000
let lastId = 0

export const useMessages = create<{ messages: Message[] }>(() => ({ messages: [] }))

export function dismiss(id: number): void {
  useMessages.setState(({ messages }) => ({ messages: messages.filter((message) => message.id !== id) }))
}

/** A failure stays until it is dismissed. */
export function notify(tone: Tone, text: string, action?: Message['action']): void {
  const id = ++lastId
  useMessages.setState(({ messages }) => ({
    messages: [...messages.filter((old) => action || old.text !== text).slice(-3), { id, tone, text, action }],
  }))
  if (tone !== 'fail') setTimeout(() => dismiss(id), action ? 3 * SHOWN_MS : SHOWN_MS)
}

/** Runs what the user asked for, and shows its failure under `context`. */
export function attempt(context: string, work: () => Promise<unknown>): void {
  work().catch((error: unknown) => notify('fail', `${context}: ${messageOf(error)}`))
}
