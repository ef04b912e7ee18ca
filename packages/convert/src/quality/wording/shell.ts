import { anywhere, exactly } from "./phrases.ts";

export const NEEDS_SCRIPTS = anywhere(
  "(?:please|must|need to|have to|^) ?(?:enable|turn on|activate|allow) (?:javascript|js\\b)",
  "javascript (?:is |appears to be |seems to be |has been )?(?:required|needed|disabled|turned off|not (?:enabled|available))",
  "javascript (?:must|needs to) be (?:enabled|turned on)|(?:need|have|without) javascript (?:enabled|turned|disabled|to )",
  "(?:this|our) [^.]{0,30}(?:requires|needs|work[a-z ]{0,12}without) javascript|your browser does(?: not|n't) support javascript",
  "aktivier[^.]{0,30}javascript|javascript[^.]{0,40}(?:aktivier|erforderlich|benötigt)|benötigt javascript",
  "activ(?:e[rz]?|ar?) (?:le |el |o )?javascript|(?:nécessite|requiere|requer|richiede) (?:le |el )?javascript",
  "javascript (?:est |está |è )(?:requis|désactivé|des(?:ac|a)tivado|disabilitato)",
  "(?:habilit|ativ|abilit|attiv)(?:e|a|ar|are) (?:el |o |il )?javascript",
  "schakel javascript|javascript (?:in te schakelen|inschakelen|is vereist|is uitgeschakeld)|aktivera javascript",
  "włącz[^.]{0,20}javascript|wymaga[^.]{0,25}javascript|включит[^.]{0,25}javascript|javascript отключ|требуется javascript",
  "(?:启用|开启|啟用|開啟) ?javascript|javascript ?(?:を有効|が無効|が必要)|(?:javascript|자바스크립트) ?[를을] ?(?:활성화|사용)",
);

export const LOADING = exactly(
  "(?:[a-z]+ is )?loading(?: [a-z]+){0,3}|please wait|one moment",
  "(?:[a-z]+ )?(?:wird|werden) geladen|lädt|laden|bitte warten|chargement(?: en cours)?|veuillez patienter",
  "cargando|carregando|caricamento(?: in corso)?|bezig met laden|laddar|ładowanie|wczytywanie|загрузка",
  "(?:正在)?(?:加载|載入)中?|読み込み中|読み込んでいます|로딩 ?중|불러오는 중",
);
