import { Button, Progress } from '@mantine/core'
import type { ReactElement } from 'react'
import { formatShort } from '../../../shared/format'
import { searchText } from '../../../shared/study/result-text'
import type { SettingsFound } from '../../../shared/study/settings-search'
import { Callout } from '../../controls/Callout'
import { checkSearch, type ShownSearch } from './search-store'
import { TableCard, type Column } from './TableCard'

const COLUMNS: Column<SettingsFound['settings'][number]>[] = [
  { title: 'Setting', cell: ({ key }) => key },
  { title: 'Searched', cell: ({ low, high }) => `${formatShort(low)} … ${formatShort(high)}` },
  { title: 'Start', cell: ({ start }) => formatShort(start) },
  { title: 'Tuned', cell: ({ tuned }) => formatShort(tuned) },
]

export function SearchResult({ search }: { search: ShownSearch }): ReactElement {
  const { spec, found, ending, check } = search
  const awaitsCheck = ending && found && check === undefined && (ending.stopped || !search.isOwn)
  return (
    <TableCard
      title="Tuned settings"
      note={ending?.stopped ? 'stopped early' : undefined}
      columns={COLUMNS}
      rows={found?.settings ?? []}
      tools={
        awaitsCheck && (
          <Button variant="default" onClick={() => checkSearch(search)}>
            Check on fresh seeds
          </Button>
        )
      }
    >
      {!ending && <Progress size="sm" aria-label="Progress of the tuning" value={(100 * (found?.trials ?? 0)) / spec.trials} />}
      {ending?.error !== undefined && <Callout tone="fail">The tuning failed: {ending.error}</Callout>}
      {found && <p className="hint">{searchText(spec, found)}</p>}
    </TableCard>
  )
}
