from django import template

from projects.admin.editor.layout import layout_of

register = template.Library()
register.filter(layout_of)
