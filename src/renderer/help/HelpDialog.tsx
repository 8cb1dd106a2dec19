import './help.css'
import { Modal, UnstyledButton } from '@mantine/core'
import Markdown from 'markdown-to-jsx/react'
import {
  createContext,
  Fragment,
  use,
  useEffect,
  useMemo,
  useRef,
  useState,
  type ComponentProps,
  type ReactElement,
  type ReactNode,
} from 'react'
import { TextBox } from '../controls/fields'
import { useNavigation } from '../shell/navigation'
import { anchorOf, firstPlace, linkedPlace, PAGES, pagesWith, pictureUrl, type Place } from './manual'

const Reading = createContext<{ path: string; go: (place: Place) => void }>({ path: '', go: () => {} })

/** The help works offline, so a link that leaves the manual is only its text. */
function Link({ href = '', children }: ComponentProps<'a'>): ReactElement {
  const { path, go } = use(Reading)
  const place = linkedPlace(path, href)
  if (!place) return <span title={href}>{children}</span>
  return (
    <a
      href={`#${place.path}`}
      onClick={(event) => {
        event.preventDefault()
        go(place)
      }}
    >
      {children}
    </a>
  )
}

function Picture({ src = '', alt }: ComponentProps<'img'>): ReactNode {
  const url = pictureUrl(use(Reading).path, src)
  return url ? <img src={url} alt={alt} /> : alt
}

const MARKDOWN = { overrides: { a: Link, img: Picture }, slugify: anchorOf, disableParsingRawHTML: true }

export function HelpDialog({ onClose }: { onClose: () => void }): ReactElement {
  const [place, go] = useState(() => firstPlace(useNavigation.getState().view))
  const reading = useMemo(() => ({ path: place.path, go }), [place.path])
  const article = useRef<HTMLElement>(null)
  useEffect(() => {
    const heading = place.anchor && article.current?.querySelector(`#${CSS.escape(place.anchor)}`)
    if (heading) heading.scrollIntoView()
    else article.current?.scrollTo(0, 0)
  }, [place])
  return (
    <Modal opened onClose={onClose} title="Help" size={1060} yOffset={16} zIndex={300}>
      <div className="help">
        <Contents current={place.path} go={go} />
        <article ref={article} tabIndex={0} aria-label="Page of the manual">
          <Reading value={reading}>
            <Markdown options={MARKDOWN}>{PAGES.find(({ path }) => path === place.path)?.text ?? ''}</Markdown>
          </Reading>
        </article>
      </div>
    </Modal>
  )
}

function Contents({ current, go }: { current: string; go: (place: Place) => void }): ReactElement {
  const [query, setQuery] = useState('')
  const folders = Map.groupBy(pagesWith(query), ({ path }) => path.split('/').slice(0, -1).join(' › ').replaceAll('-', ' '))
  return (
    <nav aria-label="Contents">
      <TextBox label="Search the help" placeholder="Search" value={query} onChange={setQuery} />
      {folders.size === 0 && <p className="hint">No page has all of those words.</p>}
      {[...folders]
        .toSorted(([a], [b]) => a.localeCompare(b))
        .map(([folder, pages]) => (
          <Fragment key={folder}>
            {folder && <p className="hint help-folder">{folder}</p>}
            {pages.map(({ path, title }) => (
              <UnstyledButton key={path} aria-current={path === current ? 'page' : undefined} onClick={() => go({ path })}>
                {title}
              </UnstyledButton>
            ))}
          </Fragment>
        ))}
    </nav>
  )
}
