import { anywhere, exactly } from "./phrases.ts";

export const DENIAL_HEADLINE = exactly(
  "(?:error |http )?(?:40[36]|429)? ?(?:forbidden|access (?:is )?(?:denied|forbidden|blocked|restricted)|too many requests)",
  "(?:error )?(?:403|429)(?: error)?|(?:the )?request (?:was |has been )?(?:blocked|rejected|denied)|blocked|rate limit(?:ed| exceeded)",
  "access to this (?:page|site|website) has been (?:denied|blocked)|you(?: have|'ve| are being) (?:been )?(?:blocked|rate limited)",
  "just a moment|attention required|pardon our interruption|checking your browser|one more step|captcha(?: required| challenge)?",
  "(?:security|robot|bot|human|browser) (?:check|checkpoint|verification|detected)|verification required|robot or human",
  "are you (?:a )?(?:human|robot)|(?:please )?(?:verify|confirm|prove) (?:that )?you(?: are|'re) (?:a human|human|not a (?:ro)?bot)",
  "zugriff verweigert|zugang (?:verweigert|gesperrt)|zu viele anfragen|sicherheits(?:über)?prüfung",
  "accès (?:refusé|interdit|bloqué)|trop de requêtes|vérification de sécurité",
  "acceso (?:denegado|bloqueado)|demasiadas solicitudes|verificación de seguridad|acesso (?:negado|bloqueado)|verificação de segurança",
  "accesso (?:negato|bloccato)|troppe richieste|toegang geweigerd|åtkomst nekad|odmowa dostępu|dostęp zabroniony",
  "доступ (?:запрещ[её]н|ограничен|заблокирован)|слишком много запросов|вы не робот|проверка браузера",
  "访问被拒绝|拒绝访问|禁止访问|存取被拒|拒絕存取|(?:安全|人机|人機)(?:验证|驗證)|访问过于频繁",
  "アクセス(?:が)?(?:拒否|制限)(?:されました|されています)?|(?:접근|액세스)[이가]? ?(?:거부|차단|제한)(?:되었습니다|됨)?",
);

/** What a denial says to its visitor, unlike an article about denials. */
export const DENIAL_SPEECH = anywhere(
  "you (?:don't|do not) have (?:permission|access) to (?:access|view|this)|you(?: have|'ve) been (?:temporarily )?(?:blocked|banned)",
  "your (?:ip|ip address|request|access)[^.\\n]{0,40}(?:has been|was|is) (?:temporarily )?(?:blocked|banned|denied|rejected|limited|flagged)",
  "(?:verify|verifying|confirm|prove|sure|know) (?:that )?you(?: are|'re) (?:a human|human|not a (?:ro)?bot|a real person)",
  "(?:unusual|suspicious|automated) (?:traffic|activity|requests) from your|made us think you (?:were|are) a bot|checking your browser before",
  "you(?: have|'ve| are)? (?:sent|made|making|sending) too many|too many requests from your|you are being rate limited",
  "(?:complete|solve) the (?:captcha|security check|challenge)[^.\\n]{0,10} to (?:continue|access|proceed)|press (?:&|and) hold",
  "checking if the site connection is secure|enable javascript and cookies to continue",
  "the requested url was rejected|(?:reference|incident|support|ray) (?:id|#)(?: is)?:? ?[0-9a-f][0-9a-f.-]{7}",
  "sie (?:ein mensch|kein roboter) sind|ihre (?:ip|anfrage)[^.\\n]{0,40}(?:gesperrt|blockiert)|sie haben keine berechtigung",
  "vous (?:êtes (?:un )?humain|n'êtes pas un robot|avez été bloqué|n'avez pas (?:la permission|l'autorisation))|votre (?:adresse ip|requête) a été bloquée",
  "que (?:eres|es) (?:un )?humano|no (?:eres|es) un robot|no tienes? permiso para acceder|(?:su|tu) (?:dirección )?ip ha sido bloqueada",
  "você (?:é humano|não é um robô|não tem permissão)|non sei un robot|(?:sei|essere) un (?:essere )?umano|non hai (?:il permesso|i permessi)",
  "(?:u|je) (?:geen robot|een mens) bent|nie jesteś robotem|jesteś człowiekiem|вы не робот|что вы человек|ваш ip[^.\\n]{0,40}заблокирован",
  "请完成.{0,8}验证|請完成.{0,8}驗證|您的.{0,10}(?:过于频繁|被拦截|被阻止|被封)|您是真人|您没有权限访问",
  "ロボットではない|人間であることを確認|アクセスする権限がありません|로봇이 아님|사람인지 확인|접근 권한이 없습니다",
);
