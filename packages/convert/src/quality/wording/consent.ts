import { anywhere, exactly } from "./phrases.ts";

export const CONSENT_HEADLINE = exactly(
  "before you continue.{0,30}|we (?:value|respect|care about) your privacy|your privacy(?: choices| matters)?",
  "(?:cookie|privacy) (?:consent|wall|gate)|consent(?: required)?|(?:we use|this (?:site|website) uses|(?:please )?accept) cookies.{0,20}",
  "bevor (?:sie|du) .{0,30}(?:weitergeh|fortf)[a-zä]+|wir (?:verwenden|nutzen) cookies|(?:ihre |cookie-)?(?:zustimmung|einwilligung)|ihre privatsphäre.{0,20}",
  "avant (?:de continuer|d'accéder).{0,30}|nous (?:respectons votre vie privée|utilisons des cookies)",
  "antes de (?:continuar|ir a).{0,30}|(?:valoramos|valorizamos) (?:tu|su|a sua|sua) privacidade?|prima di continuare.{0,30}",
  "voordat (?:je|u) (?:verdergaat|doorgaat).{0,30}|innan du fortsätter.{0,30}|zanim przejdziesz.{0,30}|прежде чем (?:продолжить|перейти).{0,30}",
  "在?[继繼][续續].{0,16}之前|我[们們]重[视視]您的[隐隱]私|.{0,16}(?:続行|移動)する前に|.{0,16}(?:계속|이동)하기 전에",
);

export const CONSENT_TOPIC = anywhere(
  "cookie|consent|personal data|tracking|einwilligung|personenbezogen|traceurs|données personnelles|datos personales|dados pessoais|dati personali|profilazione",
  "persoonsgegevens|toestemming|kakor|personuppgifter|samty[ck]ke|informasjonskapsl|eväste|küpsis|sīkdat|slapuk|vafrakök|galetes",
  "ciastecz|dan[eych]+ osobow|osobní[ch]* údaj|süti|kolačić|piškot|çerez|kişisel veri|\\bkuki\\b|vidakuzi",
  "кук[иі]|бисквитк|колачић|персональн[а-яі]+ дан|προσωπικ[άώ]ν? δεδομέν|ملفات (?:تعريف )?الارتباط|كوكيز|کوکی|עוגיות",
  "कुकी|কুকি|குக்கீ|คุกกี้|クッキー|個人情報|个人信息|個人資料|쿠키|개인정보",
);

export const ACCEPTANCE = anywhere(
  "accept|agree|allow all|i consent|akzeptier|zustimm|stimme zu|einverstanden|einwillig|acept|aceit|concord|accett|acconsent|akkoord|toestaan",
  "godkänn|godta|godkend|tillad|hyväksy|nõustu|piekrīt|sutink|samþyk|akcept|zgadzam|s[oú]u?hlas|přijm|elfogad|prihva[tć]|sprejm|de acord|kabul",
  "приня|принима|соглас|прийня|погоджу|прием|прихват|αποδ[οέ]|συμφων|وافق|قبول|پذیر|מסכי|אישור|स्वीकार|सहमत|সম্মত|গ্রহণ",
  "setuju|terima|chấp nhận|đồng ý|ยอมรับ|kubali|同意|接受|承諾|동의|수락",
);

export const SUBSCRIPTION = anywhere(
  "subscri|\\babo\\b|-abo|ab+on+[aeéiu]|suscr[ií]|assin[ae]|prenumer|premium|contentpass|freechoice|tilaa|tilaus|telli|áskrift",
  "subskry|p[řr]edplat|előfizet|pretplat|naročn|подпис|передплат|підпис|абона|претплат|συνδρομ|اشتر[اك]|מנוי|सदस्यता|সাবস্ক্রা",
  "langgan|thuê bao|đăng ký|สมัครสมาชิก|購読|有料|订阅|訂閱|会员|會員|구독",
);

export const ADVERTISING = anywhere(
  "\\bads?\\b|advert|werb[eu]|publici|pubblicit|an[uú]nci|rekl[aá]a?m|reclam|annons|maino[sk]|oglas|hirdet|реклам|διαφημ",
  "علان|تبلیغ|פרסומ|विज्ञापन|বিজ্ঞাপন|iklan|quảng cáo|โฆษณา|広告|广告|廣告|광고",
);

/** What the address of a consent page calls it. */
export const CONSENT_IN_ADDRESS = anywhere(
  "consent|consenso|cookie-?(?:wall|gate|muur|wand)|privacy-?(?:wall|gate)|pay-?or-?(?:ok|okay|accept)|zustimmung|einwilligung",
  "toestemming|samty[ck]ke|suostumus|zgod[ay]|s[ou]u?hlas|hozzajarulas|soglasie",
);

/** What the address or the title of a policy or a list of prices calls it. */
export const POLICY_OR_PRICES = anywhere(
  "polic(?:y|ies)|statement|erkl(?:ä|ae)rung|richtlinie|politique|pol[ií]ti[ckt]a|polityka|informativa|beleid|verklaring|политика|ポリシー|政策|정책",
  "pricing|\\bprices\\b|\\bplans\\b|\\bpreise\\b|\\btarif|\\bprecios\\b|\\bpre[çc]os\\b|\\bprezzi\\b|\\bprijzen\\b|\\bcennik\\b|тариф|料金|价格|요금",
);
