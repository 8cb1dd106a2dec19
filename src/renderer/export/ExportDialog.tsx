import './export.css'
import { Button, Checkbox, Modal, Tabs } from '@mantine/core'
import { Copy, Play, Save } from 'lucide-react'
import { useMemo, useState, type ReactElement, type ReactNode } from 'react'
import { create } from 'zustand'
import type { ExportedFile } from '../../shared/export/export-design'
import type { ExportSettings, ExportSubject } from '../../shared/export/export-input'
import { FORMAT_NAMES, FORMATS, type FormatName } from '../../shared/export/registry'
import { formatSeconds, formatShort } from '../../shared/format'
import { Callout } from '../controls/Callout'
import { attempt } from '../shell/messages'
import { copyText, saveAs } from './deliver'
import { EMPTY_FORM, fieldsOf, readForm, type ExportForm } from './export-form'
import { ExportFields } from './ExportFields'
import { FormSheets } from './FormSheets'
import { retune } from './retune'
import { SampledTable } from './SampledTable'
import { useExport } from './use-export'

export interface ExportDialogProps {
  subject: ExportSubject
  onClose: () => void
}

/** The choices outlast the dialog, because one design after another goes to the same controller; but not the plant. */
const useChoices = create<{ formats: Record<string, FormatName>; form: ExportForm; loop?: string }>(() => ({
  formats: {},
  form: EMPTY_FORM,
}))

/** Only our own law has C code, and a design without a target has no settings but the standard form's. */
function formatsFor({ design: { target } }: ExportSubject): FormatName[] {
  return FORMAT_NAMES.filter((name) => (name === 'settings' ? target : name !== 'c' || !target || target.name === 'generic'))
}

function Preview({ format, file }: { format: FormatName; file: ExportedFile }): ReactNode {
  if (format === 'sampled') return null
  if (format === 'html') return <iframe className="card export-preview" title="Preview of the report" srcDoc={file.content} />
  return (
    <pre
      className="card export-preview"
      data-format={format}
      tabIndex={0}
      role="region"
      aria-label={`Preview of ${file.fileName}`}
    >
      {file.content}
    </pre>
  )
}

function ExportPanel({ subject, format, onClose }: ExportDialogProps & { format: FormatName }): ReactElement {
  const choices = useChoices()
  const { design } = subject
  const loop = JSON.stringify([design.plant, design.target])
  const form = choices.loop === loop ? choices.form : EMPTY_FORM
  const { settings, issues } = useMemo(() => readForm(form, format, design), [form, format, design])
  const awaitsSampleTime = FORMATS[format].sampleTime === 'required' && !design.target && form.sampleTime.trim() === ''
  const wanted = awaitsSampleTime ? undefined : settings
  const { reply, current } = useExport(subject, format, wanted)
  const [forced, setForced] = useState<ExportSettings>()

  const file = reply?.ok && !awaitsSampleTime ? reply.value : undefined
  const error = current && reply && !reply.ok ? reply.error : undefined
  const fields: string[] = fieldsOf(format, design)
  const unplaced = error && !error.issues?.every(({ path }) => fields.includes(path))
  const unstable = (file?.sampled?.figures ?? file?.continuous)?.stable === false
  const needsForce = file?.forced === true
  const better = current ? file?.retune : undefined
  const isForced = forced !== undefined && forced === settings
  const ready = current && (!needsForce || isForced) ? file : undefined

  return (
    <Tabs.Panel value={format} className="export-panel">
      <p className="hint">{FORMATS[format].help}.</p>
      <ExportFields
        subject={subject}
        format={format}
        form={form}
        issues={error?.issues ?? issues}
        onChange={(changed) => useChoices.setState({ form: changed, loop })}
      />
      <div className="export-result" data-outdated={!current && file !== undefined} aria-busy={!current && wanted !== undefined}>
        {awaitsSampleTime && (
          <Callout tone="info">Enter the sample time. The loop is checked at it before any code is written.</Callout>
        )}
        {unplaced && <Callout tone="fail">The export failed: {error.message}</Callout>}
        {file?.sampled && <SampledTable design={subject.design} continuous={file.continuous} sampled={file.sampled} />}
        <div className="export-warnings" role="status">
          {file?.warnings.map((warning) => (
            <Callout key={warning} tone={unstable ? 'fail' : 'warn'}>
              {warning}
            </Callout>
          ))}
        </div>
        {better && (
          <Button
            className="export-retune"
            leftSection={<Play size={14} aria-hidden />}
            onClick={() => retune(subject, better) && onClose()}
          >
            Tune again for {formatSeconds(better.sampleTime, formatShort)}
          </Button>
        )}
        {format === 'forms'
          ? settings && <FormSheets subject={subject} spans={settings.spans} />
          : file && (!needsForce || isForced) && <Preview format={format} file={file} />}
      </div>
      <footer>
        <span className="hint">{current || !wanted ? ready?.fileName : 'Working…'}</span>
        {needsForce && (
          <Checkbox
            label="Export it although it is unstable"
            checked={isForced}
            onChange={(event) => setForced(event.currentTarget.checked ? settings : undefined)}
          />
        )}
        <Button
          variant="default"
          leftSection={<Copy size={14} aria-hidden />}
          disabled={!ready}
          onClick={() => ready && copyText(FORMATS[format].label, ready.content)}
        >
          Copy
        </Button>
        <Button
          leftSection={<Save size={14} aria-hidden />}
          disabled={!ready}
          onClick={() => ready && attempt('The file was not saved', () => saveAs(ready.fileName, ready.content))}
        >
          Save
        </Button>
      </footer>
    </Tabs.Panel>
  )
}

export function ExportDialog({ subject, onClose }: ExportDialogProps): ReactElement {
  const names = formatsFor(subject)
  const controller = subject.design.target?.name ?? 'continuous'
  const format = useChoices(({ formats }) => formats[controller] ?? names[0])
  return (
    <Modal
      opened
      onClose={onClose}
      title={subject.name.trim() ? `Export: ${subject.name}` : 'Export'}
      size="min(1280px, 92vw)"
      yOffset={20}
      classNames={{ title: 'export-title' }}
    >
      <Tabs
        className="export-dialog"
        orientation="vertical"
        value={format}
        onChange={(name) =>
          name && useChoices.setState(({ formats }) => ({ formats: { ...formats, [controller]: name as FormatName } }))
        }
      >
        <Tabs.List aria-label="Format">
          {names.map((name) => (
            <Tabs.Tab key={name} value={name} fz={13} data-autofocus={name === format || undefined}>
              {FORMATS[name].label}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        <ExportPanel subject={subject} format={format} onClose={onClose} />
      </Tabs>
    </Modal>
  )
}
