import type { Tone } from '../controls/Callout'
import { saveFile } from '../host/client'
import { attempt, notify } from '../shell/messages'

export async function saveAs(name: string, content: string | Uint8Array): Promise<void> {
  const saved = await saveFile({ name, content })
  if (saved) notify('pass', `Saved ${saved}`)
}

export function copyText(what: string, text: string, tone: Tone = 'pass'): void {
  attempt('Nothing was copied', async () => {
    await navigator.clipboard.writeText(text)
    notify(tone, `Copied: ${what}`)
  })
}
