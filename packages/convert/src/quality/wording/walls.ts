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
