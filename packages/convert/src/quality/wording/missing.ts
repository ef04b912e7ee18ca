import { anywhere, exactly } from "./phrases.ts";

const CODE = "(?:error|erreur|erro|errore|fehler|fout|błąd|ошибка|http)? ?404(?: error)?";
const NOT_FOUND = [
  "(?:(?:the|this|that) )?(?:requested )?(?:page|file|article|product|post|content|item|url)? ?(?:was |is )?(?:not found|(?:could not|couldn't|cannot|can't) be found|does(?: not|n't) exist|no longer (?:exists|available))",
  "nothing (?:was )?found|we (?:can't|cannot|couldn't|could not) (?:seem to )?find (?:that|this|the) page.{0,30}",
  "(?:die |diese )?(?:seite )?(?:wurde |konnte )?(?:leider )?nicht gefunden(?: werden)?|(?:diese )?seite existiert nicht",
  "(?:cette )?page (?:est )?(?:introuvable|non trouvée|n'existe pas)|página (?:no|não) encontrada|pagina non trovata",
  "pagina niet gevonden|sidan (?:hittades inte|kunde inte hittas)|nie znaleziono strony|strona nie (?:istnieje|została znaleziona)|страница не найдена",
  "(?:页面|网页|頁面|網頁)(?:不存在|未找到|找不到)|(?:找不到|未找到)(?:该|此)?(?:页面|网页|頁面|網頁)",
  "(?:お探しの)?ページ[がは]見つかりません(?:でした)?|페이지를 찾을 수 없습니다",
].join("|");

export const MISSING_HEADLINE = exactly(CODE, `(?:${CODE} ?)?(?:${NOT_FOUND})(?: \\(?${CODE})?`);

export const MISSING_MENTION = anywhere(
  "\\b404\\b|no such (?:page|route)|unknown (?:page|route)|nothing (?:to see )?here|wrong turn|(?:you are|you're) lost",
  NOT_FOUND,
);

/** What an error page says to its visitor, unlike an article about errors. */
export const MISSING_SPEECH = anywhere(
  "(?:page|content|article|product|resource|url) (?:that )?you(?: are|'re| were| have|'ve)? (?:looking for|requested|trying to|tried to)[^.\\n]{0,40}(?:not|n't|no longer|moved|deleted|unavailable)",
  "we (?:can't|cannot|couldn't|could not|were unable to|are unable to) (?:seem to )?find (?:the|that|this|what)",
  "the requested url[^\\n]{0,120} was not found|nothing was found at this location|(?:sorry|oops)[^\\n]{0,40}page[^.\\n]{0,30}(?:exist|found)",
  "(?:gesuchte|angeforderte|aufgerufene|gewünschte) seite[^.\\n]{0,60}nicht|page (?:que vous (?:re)?cherchez|demandée)[^.\\n]{0,30}(?:n'|introuvable)",
  "página (?:que (?:estás? )?busca|solicitada|que (?:você )?(?:está )?procura)[^.\\n]{0,30}(?:no|não) |pagina (?:che (?:stai cercando|cerchi)|richiesta) non",
  "pagina die (?:u|je) zoekt|sidan du (?:söker|letar)|strona, której szukasz|запрашиваемая (?:вами )?страница|страница, которую вы",
  "[您你]要?(?:访问|查找|找|訪問|请求)的(?:页面|网页|頁面|網頁)|お探しのページ|(?:요청하신|찾으시는) 페이지",
);

/** The words of a one-line entry in a list of errors. */
export const EXPLAINS = anywhere("\\b(?:means|indicates|returned|returns|occurs|raised|thrown|status code)\\b");
