import { describe, expect, it } from "vitest";
import { isActionLabel, isActionUrl, MAY_BE_ACTION_LABEL } from "./action-links.ts";

const at = (path: string) => new URL(path, "https://quay.test");
const list = (text: string) => text.trim().split(/\s+/);

describe("a URL that acts", () => {
  it.each(
    list(`/logout /logout/ /LogOff.aspx /logout.html /log-out /users/sign_out /Identity/Account/Logout /myapp/logout.do
      /en/customer/account/logout/ /my-account/customer-logout/?_wpnonce=1 /wp-login.php?action=logout /ucp.php?mode=logout
      /index.php?route=account/logout /index.php?task=user.logout /?logout /?mylogout= /?q=user/logout /#/logout
      /index.php?main_page=logoff /wiki/Special:UserLogout /w/index.php?title=Special:UserLogout /j_spring_security_logout
      /api/auth/signout /abmelden /d%C3%A9connexion /cerrar-sesion /uitloggen /wyloguj /shop/?add-to-cart=12 /cart/add?id=3
      /cart/add/3 /checkout/cart/add/uenc/aHR0/product/7/ /index.php?route=checkout/cart/add /cart?add=1&id_product=2
      /cart.php?action=add /basket/remove/2 /AddToCart.aspx?id=2 /products/rope/add-to-cart?n=1 /add-to-basket/9
      /in-den-warenkorb/4 /warenkorb/hinzufuegen/4 /panier/ajouter/4 /wishlist/index/add/product/7 /?add_to_wishlist=3
      /cart?remove_item=a1 /articles/7/delete /notes/delete/7 /delete.php?id=7 /admin.php?action=delete&id=7
      /account/delete /unsubscribe?token=a /newsletter/unsubscribe/a1b2 /vote?id=7 /buy-now/7
      /cookies/accept /accept-all-cookies /?consent=yes`),
  )("is %s", (path) => expect(isActionUrl(at(path), false)).toBe(true));

  it.each(
    list(`/docs/api/logout /docs/auth/logout /blog/how-to-add-to-cart /blog/add-to-cart /sql-delete.html /delete.html /cart
      /checkout /wishlist /commands/delete /reference/cart/add /wiki/Logout /wiki/Delete /search?q=logout /?s=add+to+cart
      /index.php?title=Delete /about /layout /logout-page-design /blog/2024/05/delete /blog/2024/05/logout /vote /tags/logout
      /manual/en/function.delete.php /docs/16/delete /docs/v2/logout /help/unsubscribe /golf-cart/ads /bags/new /remove
      /products/7/reviews /?page=2&like=rope /?logout=false /learn/logout /cookies /consent /?action=view /js/logout/usage
      https://docs.quay.test/logout`),
  )("is not %s", (path) => expect(isActionUrl(at(path), true)).toBe(false));

  it.each(["/sair", "/api/logout", "/v2/logout", "/one/two/logout", "/topic/logout.html"])(
    "is %s only when signed in",
    (path) => expect([isActionUrl(at(path), false), isActionUrl(at(path), true)]).toEqual([false, true]),
  );
});

describe("a link's text", () => {
  const acts = (label: string, path: string) => MAY_BE_ACTION_LABEL.test(label) && isActionLabel(label, at(path));

  it.each([
    ...[
      "Log out",
      " Sign Out (ann)",
      "Abmelden",
      "Se déconnecter",
      "Cerrar sesión",
      "Çıkış yap",
      "Выйти",
      "ログアウト",
      "로그아웃",
    ],
    ...[
      "Add to cart",
      "In den Warenkorb",
      "Ajouter au panier",
      "Añadir al carrito",
      "В корзину",
      "加入购物车",
      "Delete",
      "Unsubscribe",
    ],
  ])("acts if it is %s", (label) => expect(acts(label, "/go.php?n=4")).toBe(true));

  it.each([
    ["Logout", "/sdk/logout"],
    ["Log out", "/docs/sessions"],
    ["Sign out", "/ch05.html"],
    ["DELETE", "/statement?id=4"],
    ["Delete", "/statements"],
    ["How to log out", "/p?id=4"],
    ["Cart", "/c?id=4"],
  ])("does not if it is %s, and leads to %s", (label, path) => expect(acts(label, path)).toBe(false));
});
