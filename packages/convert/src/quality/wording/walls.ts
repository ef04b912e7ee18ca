import { anywhere, exactly } from "./phrases.ts";

export const LOGIN_HEADLINE = exactly(
  "(?:please |member |user |account |customer )?(?:log ?[io]n|sign[ -]?in)(?: (?:to|or|with) .{1,40}| required)?|welcome back",
  "(?:authentication|authorization) required|members only",
  "anmeld(?:en|ung)(?: erforderlich)?|einloggen|connexion(?: requise)?|se connecter|(?:connectez|identifiez)-vous",
  "iniciar? sesión|inicio de sesión|entrar|iniciar sessão|accedi|inloggen|aanmelden|logga in|zaloguj się|logowanie",
  "вход|войти|авторизация|(?:用户|请|請)?(?:登录|登入)|ログイン|サインイン|로그인",
);

/** A demand to log in for the page itself, unlike one to log in for a comment. */
export const LOGIN_SPEECH = anywhere(
  "(?:^|\\n|[.!] |please |you must (?:be )?|you (?:need|have) to (?:be )?)(?:log(?:ged)?|sign(?:ed)?)[ -]?in(?: or [a-z ]{1,20})? to (?:continue|(?:view|see|read|access) (?:this|the (?:page|content|full|rest)))",
  "this (?:page|content|article) is (?:only (?:available|visible) to|for) (?:registered|logged.in|members)",
  "melden sie sich an, um (?:fortzufahren|diese)|sie müssen angemeldet sein, um diese",
  "(?:connectez-vous|vous devez (?:être connecté|vous connecter)) pour (?:continuer|accéder|voir ce)",
  "iniciar? sesión para (?:continuar|ver est)|login para (?:continuar|ver est)|accedi per (?:continuare|visualizzare)",
  "log in om (?:verder|door|deze)|zaloguj się, aby (?:kontynuować|zobaczyć)|войдите, чтобы (?:продолжить|просмотреть)",
  "登[录入][后後]才?[能可]?(?:查看|继续|繼續|访问)|(?:閲覧|表示|続行)するには.{0,4}ログイン|로그인이 필요한 (?:페이지|서비스)",
);

export const CONSENT_HEADLINE = exactly(
  "before you continue.{0,30}|we (?:value|respect|care about) your privacy|your privacy(?: choices| matters)?",
  "(?:cookie|privacy) (?:consent|wall|gate)|consent(?: required)?|(?:we use|this (?:site|website) uses|(?:please )?accept) cookies.{0,20}",
  "bevor (?:sie|du) .{0,30}(?:weitergeh|fortf)[a-zä]+|wir (?:verwenden|nutzen) cookies|(?:ihre |cookie-)?(?:zustimmung|einwilligung)|ihre privatsphäre.{0,20}",
  "avant (?:de continuer|d'accéder).{0,30}|nous (?:respectons votre vie privée|utilisons des cookies)",
  "antes de (?:continuar|ir a).{0,30}|(?:valoramos|valorizamos) (?:tu|su|a sua|sua) privacidade?|prima di continuare.{0,30}",
  "voordat (?:je|u) (?:verdergaat|doorgaat).{0,30}|innan du fortsätter.{0,30}|zanim przejdziesz.{0,30}|прежде чем (?:продолжить|перейти).{0,30}",
  "在?[继繼][续續].{0,16}之前|我[们們]重[视視]您的[隐隱]私|.{0,16}(?:続行|移動)する前に|.{0,16}(?:계속|이동)하기 전에",
);

export const CONSENT_TOPIC = anywhere("cookie|consent|personal data|tracking|einwilligung|куки|クッキー|쿠키");

export const ACCEPTANCE = anywhere(
  "accept|agree|allow all|akzeptier|zustimm|einverstanden|acept|aceit|accett|akkoord|godkänn|akcept|zgadzam",
  "принять|соглас|同意|接受|동의|수락",
);
