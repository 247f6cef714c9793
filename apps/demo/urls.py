from django.urls import path

from . import views

urlpatterns = [path("demo/sign-in/<slug:role>/", views.sign_in_as, name="demo-sign-in")]
