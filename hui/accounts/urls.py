from django.contrib.auth.views import LogoutView
from django.urls import path

from hui.accounts import entry, profile

app_name = "accounts"
urlpatterns = [
    path("accounts/", profile.profile, name="profile"),
    path("accounts/signup/", entry.SignUp.as_view(), name="signup"),
    path("accounts/login/", entry.LogIn.as_view(), name="login"),
    path("accounts/logout/", LogoutView.as_view(next_page="site:home"), name="logout"),
    path("accounts/email/", profile.change_email, name="email"),
    path("accounts/password/", profile.ChangePassword.as_view(), name="password"),
    path("accounts/forgotten/", entry.AskForReset.as_view(), name="forgotten"),
    path("accounts/reset/<uidb64>/<token>/", entry.Reset.as_view(), name="reset"),
    path("accounts/tokens/<int:token_id>/revoke/", profile.revoke_token, name="revoke-token"),
]
