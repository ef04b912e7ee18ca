import { anywhere } from "./phrases.ts";

/** What a check says while it runs. */
export const CHECKING = anywhere(
  "just a moment|(?:checking|verifying|validating|testing) (?:if |that )?(?:your |the )?(?:browser|connection|request|device)|browser (?:check|verification)",
  "ddos|making sure you(?: are|'re) not a bot|security check|proof.of.work|enable javascript and cookies",
  "browser wird (?:über|ge)prüft|(?:über)?prüfen? ihren browser|prüfung ihres browsers|vérifi[a-z]+ (?:de )?votre navigateur",
  "(?:comprob|verific)[a-zçãó]+ (?:de )?(?:su|tu|o seu|seu|do|del) navegador|(?:verifica|controllo) del (?:tuo )?browser",
  "browser (?:wordt gecontroleerd|controleren)|kontrollerar din webbläsare|sprawdza[a-z]+ (?:twoj[ąe]j? )?przeglądark|kontrol[a-z]+ (?:vašeho )?prohlížeč",
  "провер[а-я]+ (?:ваш(?:его)? )?браузер|перевір[а-яє]+ (?:ваш(?:ого)? )?браузер|tarayıcınız (?:kontrol|doğrulan)|έλεγχος (?:του )?προγράμματος περιήγησ",
  "memeriksa (?:browser|peramban)|kiểm tra trình duyệt|ตรวจสอบเบราว์เซอร์|ब्राउज़र की जा[ँं]च|(?:فحص|التحقق من) (?:ال)?متصفح|بررسی مرورگر|בודק(?:ים)? את הדפדפן",
  "(?:检查|检测|验证|檢查|檢測|驗證)(?!到).{0,6}(?:浏览器|瀏覽器)|ブラウザー?を(?:確認|チェック|検証)|브라우저를? ?(?:확인|검사)",
);

export const WAITING = anywhere(
  "please wait|one moment|bitte warten|einen (?:moment|augenblick)|patienter|un instant|un momento|espere|aguarde|attendere|even geduld",
  "vänta|vent venligst|odota|czekać|počkejte|várjon|așteptați|bekleyin|подождите|зачекайте|περιμένετε|الانتظار|صبر کنید|להמתין|המתן",
  "प्रतीक्षा|mohon tunggu|vui lòng (?:chờ|đợi)|กรุณารอ|โปรดรอ|请稍[候等后]|請稍[候等後]|お待ちください|기다려",
);

export const RATE_LIMIT = anywhere(
  "too many requests|rate.?limit|slow down|quota|zu viele anfragen|trop de requêtes|demasiadas (?:solicitudes|peticiones)",
  "muitas (?:solicitações|requisições)|troppe richieste|te veel (?:verzoeken|aanvragen)|zbyt wiele (?:żądań|zapytań)|слишком много запросов",
  "çok fazla istek|(?:过于|過於|太)(?:频繁|頻繁)|リクエストが多すぎ|요청이 너무 많",
);

export const OUTAGE = anywhere(
  "mainten|unavailable|outage|overloaded|(?:be )?back (?:soon|shortly|online|in )|(?:is|are|we're) (?:currently |temporarily )?(?:down|offline)",
  "bad gateway|gateway time|server error|went wrong|try again (?:later|in)|technical (?:difficult|problem|issue)|restarting|over capacity",
  "wartung|nicht (?:verfügbar|erreichbar)|störung|indispon[ií]|no (?:está )?disponible|manuten|non (?:è )?disponibile|onderhoud|niet beschikbaar",
  "underhåll|vedlikehold|vedligehold|huolto|przerwa techniczna|niedostępn|údržb|karbantartás|bakım|техническ[а-я]+ (?:работ|обслуж)|недоступ",
  "pemeliharaan|bảo trì|ปิดปรับปรุง|صيانة|תחזוקה|维护|維護|不可用|メンテナンス|混み合|점검",
);

/** Matches a heading that turns the visitor's browser away. */
export const UNSUPPORTED_BROWSER = anywhere(
  "^(?:your |this )?(?:web )?browser (?:version )?(?:is |isn't )?(?:not |no longer |un)?supported$|^(?:you are using an )?(?:unsupported|outdated|incompatible) (?:web )?browser$",
  "^(?:your|this) (?:web )?browser is (?:out of date|outdated|too old|not compatible)|^(?:please )?(?:update|upgrade) your (?:web )?browser|^we (?:don't|do not|no longer) support (?:your|this) browser",
  "browser wird (?:leider )?nicht (?:mehr )?unterstützt|browser ist veraltet|^(?:nicht unterstützter|veralteter) browser$",
  "navigateur (?:n'est (?:pas|plus) |non )(?:pris en charge|compatible|supporté)|navigateur (?:est )?obsolète",
  "navegador n(?:o|ão) (?:es |é |está )?(?:compatible|compatível|soportado|suportado|admitido)|browser non (?:è )?supportato|browser (?:wordt )?niet (?:meer )?ondersteund",
  "webbläsaren? stöds inte|przeglądarka nie jest (?:obsługiwana|wspierana)|^nieobsługiwana przeglądarka|prohlížeč není podporován",
  "браузер (?:не поддерживается|устарел|не підтримується)|tarayıcı(?:nız)? desteklenmiyor|(?:browser|peramban)(?: anda)? tidak didukung|trình duyệt.{0,12}không được hỗ trợ|متصفحك? غير مدعوم",
  "(?:浏览器|瀏覽器).{0,4}(?:不受?支[持援]|[过過]低)|不支[持援].{0,6}(?:浏览器|瀏覽器)|ブラウザー?(?:は|には)(?:サポートされて|対応して)(?:い|おり)ません|지원(?:되지|하지) 않는 브라우저",
);
