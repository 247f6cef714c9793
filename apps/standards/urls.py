from django.urls import path

from . import views

urlpatterns = [
    path("standards/", views.standards, name="standards"),
    path("standards/add/", views.edit_standard, name="standard-add"),
    path("standards/<int:standard_id>/", views.standard, name="standard"),
    path("standards/<int:standard_id>/edit/", views.edit_standard, name="standard-edit"),
    path("standards/<int:standard_id>/certificate/", views.add_certificate, name="certificate-add"),
    path(
        "certificates/<int:certificate_id>/edit/", views.edit_certificate, name="certificate-edit"
    ),
    path("certificates/<int:certificate_id>/file", views.certificate_file, name="certificate-file"),
    path("weight-sets/", views.weight_sets, name="weight-sets"),
    path("weight-sets/add/", views.edit_weight_set, name="weight-set-add"),
    path("weight-sets/<int:weightset_id>/", views.weight_set, name="weight-set"),
    path("weight-sets/<int:weightset_id>/edit/", views.edit_weight_set, name="weight-set-edit"),
    path(
        "weight-sets/<int:weightset_id>/certificate/",
        views.add_set_certificate,
        name="weight-set-certificate",
    ),
]
