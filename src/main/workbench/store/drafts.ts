import type { Database } from 'better-sqlite3'

export function readDraft(database: Database, name: string): string | null {
  return database.prepare<[string], string>('SELECT content FROM drafts WHERE name = ?').pluck().get(name) ?? null
}

export function writeDraft(database: Database, name: string, content: string): void {
  database.prepare('INSERT OR REPLACE INTO drafts (name, content) VALUES (?, ?)').run(name, content)
}
