import { Button, CloseButton, Group, Modal, SegmentedControl, TextInput } from '@mantine/core'
import { Download, GitCompareArrows, Search, Trash2, Undo2, Upload } from 'lucide-react'
import { useEffect, useState, type ReactElement } from 'react'
import { formatCount } from '../../../shared/format'
import { MAX_COMPARED, MIN_COMPARED } from '../../../shared/sessions/comparison'
import { sessionCount } from '../../../shared/sessions/import-report'
import { MAX_SEARCH_LENGTH, type SessionFilter } from '../../../shared/sessions/query'
import { deleteSessions, purgeSessions, restoreSessions } from '../actions'
import { prepareComparison } from '../compare/compared-data'
import { importSessionFile, saveSessionFile } from '../session-files'
import { setFilter, setSelected, useSessions } from '../sessions-store'

const SHELVES: { value: SessionFilter['shelf']; label: string }[] = [
  { value: 'all', label: 'All' },
  { value: 'starred', label: 'Starred' },
  { value: 'deleted', label: 'Deleted' },
]

export function ListToolbar(): ReactElement {
  const { search, shelf } = useSessions((state) => state.filter)
  const count = useSessions(({ ids }) => ids?.length)
  const selected = useSessions((state) => state.selected)
  return (
    <>
      <div className="toolbar">
        <TextInput
          type="search"
          flex={1}
          maw={380}
          aria-label="Search sessions"
          placeholder="Search name, notes, plant, controller"
          leftSection={<Search size={14} aria-hidden />}
          maxLength={MAX_SEARCH_LENGTH}
          value={search}
          onChange={(event) => setFilter({ search: event.currentTarget.value })}
        />
        <SegmentedControl aria-label="Show" data={SHELVES} value={shelf} onChange={(value) => setFilter({ shelf: value })} />
        <span className="hint grow" role="status">
          {count !== undefined && sessionCount(count)}
        </span>
        <Button variant="default" leftSection={<Upload size={14} aria-hidden />} onClick={importSessionFile}>
          Import file…
        </Button>
      </div>
      <div className="toolbar">
        {shelf === 'deleted' ? <DeletedActions selected={selected} /> : <SelectionActions selected={selected} />}
        {selected.length > 0 && (
          <>
            <span className="hint">{formatCount(selected.length)} ticked</span>
            <CloseButton size="sm" aria-label="Untick all" onClick={() => setSelected(selected, false)} />
          </>
        )}
      </div>
    </>
  )
}

function SelectionActions({ selected }: { selected: string[] }): ReactElement {
  const none = selected.length === 0
  const comparable = selected.length >= MIN_COMPARED && selected.length <= MAX_COMPARED
  useEffect(() => {
    if (comparable) prepareComparison(selected)
  }, [comparable, selected])
  return (
    <>
      <Button
        disabled={!comparable}
        leftSection={<GitCompareArrows size={14} aria-hidden />}
        onClick={() => useSessions.setState({ comparing: true })}
      >
        Compare
      </Button>
      <Button
        variant="default"
        disabled={none}
        leftSection={<Download size={14} aria-hidden />}
        onClick={() => saveSessionFile(selected)}
      >
        Save to file…
      </Button>
      <Button
        variant="default"
        disabled={none}
        leftSection={<Trash2 size={14} aria-hidden />}
        onClick={() => deleteSessions(selected)}
      >
        Delete ticked
      </Button>
      <span className="hint grow">{!comparable && `Tick ${MIN_COMPARED} to ${MAX_COMPARED} sessions to compare them.`}</span>
    </>
  )
}

function DeletedActions({ selected }: { selected: string[] }): ReactElement {
  const [asking, setAsking] = useState(false)
  const none = selected.length === 0
  return (
    <>
      <Button disabled={none} leftSection={<Undo2 size={14} aria-hidden />} onClick={() => restoreSessions(selected)}>
        Restore ticked
      </Button>
      <Button variant="default" disabled={none} leftSection={<Trash2 size={14} aria-hidden />} onClick={() => setAsking(true)}>
        Remove for good…
      </Button>
      <span className="hint grow">Deleted sessions stay here until you remove them.</span>
      <Modal opened={asking} onClose={() => setAsking(false)} title={`Remove ${sessionCount(selected.length)} for good?`}>
        This cannot be undone.
        <Group justify="end" mt="md" gap="xs">
          <Button variant="default" data-autofocus onClick={() => setAsking(false)}>
            Keep
          </Button>
          <Button
            color="red.9"
            onClick={() => {
              setAsking(false)
              purgeSessions(selected)
            }}
          >
            Remove
          </Button>
        </Group>
      </Modal>
    </>
  )
}
