import { Anchor, Button, Modal } from '@mantine/core'
import { Trash2 } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { formatCount } from '../../../shared/format'
import type { StudyListing } from '../../../shared/study/study'
import { Callout } from '../../controls/Callout'
import { IconButton } from '../../controls/IconButton'
import { call } from '../../host/client'
import { useAnswer } from '../../host/use-answer'
import { attempt } from '../../shell/messages'
import { showSavedStudy } from '../actions'
import { deleteStudy } from './study-store'
import { TableCard, type Column } from './TableCard'

const listStudies = (): Promise<StudyListing[]> => call('studies.list', null)

export function SavedStudies({ onClose }: { onClose: () => void }): ReactElement {
  const [deletions, setDeletions] = useState(0)
  const [doomed, setDoomed] = useState<string>()
  const { output: list, error } = useAnswer(deletions, listStudies) ?? {}
  const open = (id: string): void => {
    showSavedStudy(id)
    onClose()
  }
  const remove = (id: string): void =>
    attempt('The study could not be deleted', () => deleteStudy(id).then(() => setDeletions((count) => count + 1)))
  const columns: Column<StudyListing>[] = [
    {
      title: 'Name',
      cell: ({ id, name }) => (
        <Anchor component="button" fz="inherit" ta="left" onClick={() => open(id)}>
          {name}
        </Anchor>
      ),
    },
    {
      title: 'Created',
      left: true,
      cell: ({ createdAt }) => new Date(createdAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' }),
    },
    { title: 'Status', left: true, cell: ({ status }) => status },
    { title: 'Runs', cell: ({ finishedRuns, plannedRuns }) => `${formatCount(finishedRuns)} of ${formatCount(plannedRuns)}` },
    {
      title: 'Delete',
      cell: ({ id, name }) =>
        doomed === id ? (
          <Button autoFocus size="compact-xs" color="red.9" onClick={() => remove(id)} onBlur={() => setDoomed(undefined)}>
            Delete for good
          </Button>
        ) : (
          <IconButton small label={`Delete ${name}`} icon={Trash2} onClick={() => setDoomed(id)} />
        ),
    },
  ]
  return (
    <Modal opened onClose={onClose} title="Saved studies" size={820}>
      {error !== undefined && <Callout tone="fail">The studies could not be listed: {error}</Callout>}
      {list?.length === 0 && <p className="hint">None yet. Every study is saved as it runs.</p>}
      {list && list.length > 0 && <TableCard title="Studies" note="newest first" rows={list} columns={columns} />}
    </Modal>
  )
}
